package report

import "os"

// CommitPartial ends a file that lacks some records. It keeps them under a name
// that says so, which it returns, and leaves any file of the proper name alone.
func (f *File) CommitPartial() (string, error) {
	if f.pending == nil {
		return f.path, f.Commit()
	}
	partial := f.path + ".partial"
	return partial, f.failure(os.Rename(f.file.Name(), partial))
}
