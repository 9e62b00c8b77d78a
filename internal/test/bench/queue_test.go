//go:build linux

package bench

import (
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/hibiken/asynq"
	"golang.org/x/sys/unix"

	"hydraq/core"
	"hydraq/internal/test/clitest"
	"hydraq/internal/test/redistest"
)

const queueRounds = 7

func BenchmarkQueue(b *testing.B) {
	cores := twoCores(b)
	b.Run("usual", func(b *testing.B) {
		c := newCluster(b)
		worker := c.worker(cores)
		queue := c.reportUpload("usual words", atLeast(0.6), usualWords, usualCorpus(b))
		c.reportFreshMemory()
		c.reportRedisCost("usual words", stop(worker), queueRounds*usualWords)

		naive := rateWithOneTaskAWord(b)
		report(b, "Speed of an uploaded job, as a multiple of that with one asynq task for each word", queue/naive, atLeast(30), rates(queue, naive))
	})
	b.Run("others", func(b *testing.B) {
		c := newCluster(b)
		c.worker(cores)
		c.reportUpload("other words, as GAP and Sage print them", atLeast(0.6), otherWords, otherCorpus(b, " ", "*"))
		c.reportUpload("short words", noGoal, allShortWords, allShortCorpus(b), "--kind", "member")
	})
}

// reportUpload times an uploaded job against check, and returns its words a second.
func (c *cluster) reportUpload(corpus string, goal goal, words float64, input ...string) float64 {
	wall := medians(queueRounds,
		func() float64 { return c.submitAndCollect(input, "--brief") },
		func() float64 { return run(c.b, hydraq(c.b, append([]string{"check", "--brief"}, input...)...)).wall })
	queue, check := words/wall[0], words/wall[1]
	report(c.b, "Speed of an uploaded job, as a share of check's: "+corpus, queue/check, goal, rates(queue, check))
	return queue
}

// reportFreshMemory estimates how much of Redis's time went on the first touch of pages,
// which it needs for the words that it holds.
func (c *cluster) reportFreshMemory() {
	const pages, minorFaultsField = 30_000, 9
	memory, err := unix.Mmap(-1, 0, pages*os.Getpagesize(), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	must(c.b, err)
	start := time.Now()
	for page := range pages {
		memory[page*os.Getpagesize()] = 1
	}
	perPage := time.Since(start).Seconds() / pages
	must(c.b, unix.Munmap(memory))
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", c.redis.Process().PID()))
	must(c.b, err)
	faults, err := strconv.ParseFloat(strings.Fields(string(stat))[minorFaultsField], 64)
	must(c.b, err)
	report(c.b, "Percent of Redis's time that goes on taking fresh memory: usual words", 100*faults*perPage/c.redisCPU(), noGoal,
		fmt.Sprintf("estimated from %s pages, of which each costs this machine %s µs", number(faults), number(perPage*1e6)))
}

// stop ends a worker and returns the seconds of CPU that it took.
func stop(worker *clitest.Process) float64 {
	worker.Signal(os.Interrupt)
	return worker.Wait().CPU.Seconds()
}

// reportRedisCost ends Redis. The ratio estimates how many cores it could feed.
func (c *cluster) reportRedisCost(corpus string, workerCPU float64, words int) {
	c.redis.Process().Kill()
	redisCPU := c.redis.Process().Wait().CPU.Seconds()
	report(c.b, "CPU time of the workers, as a multiple of Redis's: "+corpus, workerCPU/redisCPU, atLeast(6), microseconds(workerCPU, redisCPU, words))
}

// rateWithOneTaskAWord is the design that chunks replace: asynq carries each
// word to a handler, which stores its verdict.
func rateWithOneTaskAWord(b *testing.B) float64 {
	const count = 10_000
	words, err := os.ReadFile(corpus(b, count))
	if err != nil {
		b.Fatal(err)
	}
	client := redistest.Real(b).Client()
	server := asynq.NewServerFromRedisClient(client, asynq.Config{TaskCheckInterval: 20 * time.Millisecond, LogLevel: asynq.ErrorLevel})
	defer server.Shutdown()
	err = server.Start(asynq.HandlerFunc(func(ctx context.Context, task *asynq.Task) error {
		result, err := core.Decide(ctx, core.KindWord, string(task.Payload()), core.Options{})
		if err != nil {
			return err
		}
		id, _ := asynq.GetTaskID(ctx)
		return client.HSet(ctx, "verdicts", id, string(result.Verdict)).Err()
	}))
	if err != nil {
		b.Fatal(err)
	}
	producer, start := asynq.NewClientFromRedisClient(client), time.Now()
	for text := range strings.Lines(string(words)) {
		if _, err := producer.Enqueue(asynq.NewTask("word", []byte(text))); err != nil {
			b.Fatal(err)
		}
	}
	clitest.Eventually(b, "every verdict", func() bool { return client.HLen(b.Context(), "verdicts").Val() == count })
	return count / time.Since(start).Seconds()
}

// BenchmarkWorkers times the workers alone, on a job that is already uploaded. It also says
// why two are not twice as fast. If their cores are less busy, the spans are handed out badly.
// If a word costs them more CPU time, the machine's cores slow each other down.
func BenchmarkWorkers(b *testing.B) {
	const count, rounds = 1000, 3
	cores, words, c := twoCores(b), corpus(b, count, "--shape", "hydra", "-k", "20", "--length", "400000-600000"), newCluster(b)
	var cpu, coreTime [3]float64 // seconds, by the number of workers
	withWorkersOn := func(cores []string) func() float64 {
		return func() float64 {
			job := c.newJob()
			run(b, c.hydraq("submit", "--id", job, words))
			run(b, c.hydraq("pause", job))
			var workers []*clitest.Process
			for i := range cores {
				workers = append(workers, c.worker(cores[i:i+1]))
			}
			seconds := run(b, c.hydraq("resume", job)).wall + run(b, c.hydraq("wait", job)).wall
			for _, worker := range workers {
				cpu[len(cores)] += stop(worker)
				coreTime[len(cores)] += seconds
			}
			run(b, c.hydraq("delete", job))
			return seconds
		}
	}
	wall := medians(rounds, withWorkersOn(cores), withWorkersOn(cores[:1]))
	report(b, "Speed of two workers, as a multiple of that of one: heavy words", wall[1]/wall[0], atLeast(1.8), rates(count/wall[0], count/wall[1])+
		fmt.Sprintf(". Two were %.0f%% busy and took %.1f ms of CPU time a word; one was %.0f%% busy and took %.1f ms.",
			100*cpu[2]/coreTime[2], 1e3*cpu[2]/(rounds*count), 100*cpu[1]/coreTime[1], 1e3*cpu[1]/(rounds*count)))
	c.reportRedisCost("heavy words", cpu[1]+cpu[2], 2*rounds*count)
}

func BenchmarkLatency(b *testing.B) {
	cores, c := twoCores(b), newCluster(b)
	c.worker(cores)
	wait := medians(21, func() float64 { return c.decide("-e", "[p, a2 t]") })[0]
	report(b, "Milliseconds for a job of one word", wait*1e3, atMost(150), "from the start of submit to the end of collect, with an idle worker")

	statusOf := func(count int) func() float64 {
		job := strconv.Itoa(count)
		run(b, c.hydraq("submit", "--id", job, shortWords(b, count)))
		run(b, c.hydraq("wait", job))
		return func() float64 { return run(b, c.hydraq("status", job)).wall }
	}
	wall := medians(51, statusOf(10_000_000), statusOf(10))
	report(b, "Time of status for 10⁷ words, as a multiple of that for 10", wall[0]/wall[1], atMost(1.05), pair(wall[0]*1e3, wall[1]*1e3, "ms"))
}
