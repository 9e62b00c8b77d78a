ARG GO_IMAGE=golang:1.26

FROM ${GO_IMAGE} AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags=-s -o /hydraq ./cmd/hydraq

FROM scratch
# The public authorities, for a hosted Redis behind rediss://.
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /hydraq /hydraq
USER 65532:65532
ENTRYPOINT ["/hydraq"]
CMD ["worker"]
