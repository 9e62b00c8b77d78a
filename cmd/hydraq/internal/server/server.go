// Package server runs a Redis for a user who has no administrator: it finds the
// program, sets it up safely, and tells other commands where it is.
//
// All that lasts is in one directory, which may be on a disk that machines share:
//
//	hydraq.yaml  the address, the password and the certificate, for clients
//	tls.pem      the certificate with its key
//	redis/       Redis's append-only file
//	lock/        which server owns the directory
package server

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"time"

	"hydraq/internal/job/serverfile"
)

const configName = "hydraq.yaml"

// Config describes a server.
type Config struct {
	Dir       string
	Listen    Address
	NoTLS     bool   // serve other machines in the clear
	MaxMemory uint64 // in bytes, or 0 for what fits the machine

	// Ready is called once Redis answers and the config file is in place.
	Ready func(Details)
	// Notice is given each line that the user should see, Redis's warnings among them.
	Notice func(line string)

	lease lease // tests shorten it, and play other machines
}

// Details describe a server that is running.
type Details struct {
	Program    string // its name and version
	ConfigFile string // an absolute path
	Addr       string
	Open, TLS  bool // Open is whether other machines can reach it
	MaxMemory  uint64
}

// Run runs Redis until ctx ends, and returns nil if it then saved and stopped.
func Run(ctx context.Context, c Config) (err error) {
	if runtime.GOOS == "windows" {
		return errors.New("there is no Redis for Windows; run this under WSL, or name a Redis elsewhere with --redis")
	}
	s := &server{Config: c}
	if s.program, err = findProgram(ctx); err != nil {
		return err
	}
	if s.place, err = c.Listen.resolve(ctx, thisNetwork()); err != nil {
		return fmt.Errorf("--listen: %w", err)
	}
	if s.Dir, err = filepath.Abs(c.Dir); err != nil {
		return err
	}
	if s.lock, err = acquire(ctx, filepath.Join(s.Dir, "lock"), cmp.Or(c.lease, usualLease()), c.Notice); err != nil {
		return fmt.Errorf("cannot use %s: %w", s.Dir, err)
	}
	defer s.lock.release()
	settings, err := s.prepare()
	if err != nil {
		return err
	}
	redis, port, err := s.start(ctx, settings)
	if err != nil {
		return err
	}
	if err := s.publish(settings, port); err != nil {
		return errors.Join(err, redis.stop())
	}
	return s.supervise(ctx, redis)
}

// A server is the state of one [Run].
type server struct {
	Config
	program program
	place   place
	lock    *lock
	file    serverfile.File // as the last start left it, until publish
}

// prepare readies the directory for Redis.
func (s *server) prepare() (settings redisSettings, err error) {
	if err := prepareData(filepath.Join(s.Dir, dataName), s.program, s.lock.seized); err != nil {
		return settings, err
	}
	path := filepath.Join(s.Dir, configName)
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		s.file.Password = rand.Text()
	} else if err != nil {
		return settings, err
	} else if s.file, err = serverfile.Parse(content); err != nil {
		return settings, fmt.Errorf("cannot use %s: %w; move it away to get a new one, and the jobs will stay", path, err)
	}
	settings = redisSettings{bind: s.place.bind, password: s.file.Password, maxMemory: s.MaxMemory, tls: s.place.open && !s.NoTLS}
	if settings.maxMemory == 0 {
		if settings.maxMemory, err = fittingMemory(memoryLimits...); err != nil {
			return settings, err
		}
	}
	s.file.Certificate = ""
	if settings.tls {
		s.file.Certificate, err = ensureCertificate(filepath.Join(s.Dir, certificateName))
	}
	return settings, err
}

// start returns a Redis that is ready. Unless the user chose the port, it tries
// that of the last start first, and then others.
func (s *server) start(ctx context.Context, settings redisSettings) (*process, int, error) {
	const tries = 20
	_, earlier, _ := net.SplitHostPort(s.file.Addr) // empty at the first start
	earlierPort, _ := strconv.Atoi(earlier)
	port := cmp.Or(s.Listen.port, earlierPort, randomPort())
	for try := 1; ; try++ {
		redis, err := startRedis(s.program, filepath.Join(s.Dir, dataName), settings.text(port), s.lock.inheritance(), s.Notice)
		if err != nil {
			return nil, 0, err
		}
		select {
		case <-redis.ready:
			return redis, port, nil
		case <-ctx.Done():
			return nil, 0, errors.Join(context.Cause(ctx), redis.stop())
		case <-s.lock.lost:
			redis.kill()
			return nil, 0, errLost
		case <-redis.exited:
		}
		switch {
		case redis.logged(noTLSPattern()):
			return nil, 0, fmt.Errorf("%s was built without TLS, so the password and the words would cross the network in the clear\n"+
				"If you trust the network, add --no-tls. Otherwise get another Redis.\n%s", s.program, installAdvice)
		case !redis.logged(portTakenPattern()):
			return nil, 0, redis.failure("did not start")
		case s.Listen.port != 0 || try == tries:
			return nil, 0, fmt.Errorf("port %d is in use; choose another with --listen", port)
		}
		port = randomPort()
	}
}

// publish writes the config file, and announces the server.
func (s *server) publish(settings redisSettings, port int) error {
	s.file.Addr = net.JoinHostPort(s.place.name, strconv.Itoa(port))
	content, err := s.file.Marshal()
	if err != nil {
		return err
	}
	path := filepath.Join(s.Dir, configName)
	if err := writePrivate(path, content); err != nil {
		return err
	}
	s.Ready(Details{Program: s.program.String(), ConfigFile: path, Addr: s.file.Addr, Open: s.place.open, TLS: settings.tls, MaxMemory: settings.maxMemory})
	return nil
}

func (s *server) supervise(ctx context.Context, redis *process) error {
	select {
	case <-ctx.Done():
		return redis.stop()
	case <-s.lock.lost:
		redis.kill()
		return errLost
	case <-redis.exited:
	}
	// A batch system signals every process of a job, and Redis may be the quicker.
	if redis.succeeded() {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(time.Second):
		}
	}
	return redis.failure("has stopped")
}
