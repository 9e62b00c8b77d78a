package report

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/google/renameio/v2"
)

// A File is an output file that appears under its name whole or not at all.
// Devices and pipes, which cannot, are written as the records come.
type File struct {
	file    *os.File
	path    string
	pending *renameio.PendingFile // nil for a device or a pipe
}

// Create starts the file path. Call [File.Commit] to finish it, and
// [File.Discard] in any case.
func Create(path string) (*File, error) {
	f := &File{path: path}
	var err error
	if isStream(path) {
		f.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		return f, f.failure(err)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target // replace the file, not the link to it
	}
	f.pending, err = renameio.NewPendingFile(path, renameio.WithTempDir(filepath.Dir(path)),
		renameio.WithPermissions(0o666), renameio.WithExistingPermissions())
	if err != nil {
		return nil, f.failure(err)
	}
	f.file = f.pending.File
	return f, nil
}

// isStream reports whether path must be written in place. A name for an open
// descriptor must, even when a regular file is behind it.
func isStream(path string) bool {
	for _, prefix := range []string{"/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/"} {
		if strings.HasPrefix(filepath.Clean(path), prefix) {
			return true
		}
	}
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}

// Write adds p to the file.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	return n, f.failure(err)
}

// Commit puts the file in the place of any other of its name.
func (f *File) Commit() error {
	if f.pending == nil {
		return f.failure(f.file.Close())
	}
	return f.failure(f.pending.CloseAtomicallyReplace())
}

// Discard removes what was written, unless it was committed.
func (f *File) Discard() {
	// The caller is reporting some other fault, or has committed.
	if f.pending == nil {
		_ = f.file.Close()
	} else {
		_ = f.pending.Cleanup()
	}
}

// failure names the user's path in err, in place of the temporary one.
func (f *File) failure(err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", f.path, err)
}
