#!/usr/bin/env bash
# Usage, from the module's root: stand-ins.sh GO_IMAGE REDIS_IMAGE
#
# Makes images with these names that stand in for the official golang and redis
# ones, from this machine's Go and Debian packages. Nothing is pulled. The build
# stages made from the first inherit its label, stand-in=GO_IMAGE.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# add_programs ROOT PROGRAM... copies programs and their libraries under ROOT.
add_programs() {
	local root=$1 program path
	shift
	mkdir -p "$root/bin"
	mkdir -m 1777 "$root/tmp"
	for program in "$@"; do
		path=$(command -v "$program")
		cp -L "$path" "$root/bin/$program"
		ldd "$path" | grep -o '/[^ ]*' | xargs cp -L --parents -t "$root"
	done
}

# The Go image serves the module's dependencies to itself, so that the build
# needs no network.
root=$work/go
add_programs "$root" sh
go mod download
GOPROXY="file://$(go env GOMODCACHE)/cache/download" GOMODCACHE="$work/cache" go mod download -modcacherw
mv "$work/cache/cache/download" "$root/modules"
cp -L --parents /etc/ssl/certs/ca-certificates.crt "$root"
tar -ch -C "$root" . -C "$(go env GOROOT)" --transform 's,^\(bin\|pkg\|src\|lib\|go\.env\|VERSION\),go/&,S' \
	bin pkg src lib go.env VERSION |
	docker import -c 'ENV PATH=/go/bin:/bin HOME=/tmp GOPROXY=file:///modules GOTOOLCHAIN=local' \
		-c "LABEL stand-in=$1" - "$1"

root=$work/redis
add_programs "$root" redis-server redis-cli
mkdir "$root/data"
tar -c -C "$root" . | docker import -c 'ENV PATH=/bin' - "$2"
