package worker

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"hydraq/core"
	"hydraq/tasks"
)

// workerMetrics have no label for the job, since jobs are without number.
type workerMetrics struct {
	registry     *prometheus.Registry
	words        *prometheus.CounterVec
	chunks       *prometheus.CounterVec
	recovered    *prometheus.CounterVec
	chunkSeconds prometheus.Histogram
}

func newWorkerMetrics(s *server) *workerMetrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	factory := promauto.With(registry)
	gauge := func(name, help string, value func() int) {
		factory.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 { return float64(value()) })
	}
	gauge("hydraq_concurrency", "Chunks that this worker can decide at once.", func() int { return s.config.Concurrency })
	gauge("hydraq_busy_chunks", "Chunks that this worker has in hand.", s.leases.count)
	gauge("hydraq_redis_up", "1 if Redis answers this worker, else 0.", func() int {
		if s.heartbeat.contact.Up() {
			return 1
		}
		return 0
	})
	return &workerMetrics{
		registry: registry,
		words: counters(factory, "hydraq_words_total", "Words whose records this worker committed.",
			"verdict", core.Verdicts()...),
		chunks: counters(factory, "hydraq_chunks_total", "Tasks that this worker handled.",
			"outcome", committed, skipped, withdrawn, handedBack, failed),
		recovered: counters(factory, "hydraq_swept_chunks_total", "Chunks that this worker's sweeps found in no live hands.",
			"fate", "redone", "lost", "failed"),
		chunkSeconds: factory.NewHistogram(prometheus.HistogramOpts{
			Name: "hydraq_chunk_seconds", Help: "Time taken to decide a chunk.",
			Buckets: prometheus.ExponentialBuckets(0.001, 4, 11),
		}),
	}
}

// counters registers a counter that starts at 0 for each value of its label.
func counters[T ~string](factory promauto.Factory, name, help, label string, values ...T) *prometheus.CounterVec {
	vector := factory.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, []string{label})
	for _, value := range values {
		vector.WithLabelValues(string(value))
	}
	return vector
}

func (m *workerMetrics) count(tally tasks.Tally) {
	for verdict, count := range tally.Counts {
		m.words.WithLabelValues(string(verdict)).Add(float64(count))
	}
}

// serveHTTP serves the metrics and the health check until ctx ends.
func (s *server) serveHTTP(ctx context.Context) {
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(s.metrics.registry, promhttp.HandlerOpts{}))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) {
		if !s.heartbeat.contact.Up() {
			http.Error(w, "no contact with Redis", http.StatusServiceUnavailable)
			return
		}
		fmt.Fprintln(w, "ok")
	})
	web := &http.Server{Handler: mux, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute}
	defer context.AfterFunc(ctx, func() { _ = web.Close() })() // nothing is left to save
	s.log.InfoContext(ctx, "serving /metrics and /healthz", "address", s.config.Listener.Addr().String())
	if err := web.Serve(s.config.Listener); !errors.Is(err, http.ErrServerClosed) {
		s.log.ErrorContext(ctx, "cannot serve /metrics and /healthz", "error", err)
	}
}
