package lanesheet

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/strmap/strmap/internal/format/infile"
)

// findFiles gives the rows paths that can be opened, and refuses a
// file that is listed twice, under any name.
func findFiles(sample rows, folder string) error {
	type listed struct {
		info fs.FileInfo
		line int
	}
	bySize := map[int64][]listed{}
	for _, r := range sample {
		for _, written := range r.writtenPaths() {
			path, info, err := find(written, folder)
			if err != nil {
				return fmt.Errorf("line %d: %w", r.line, err)
			}
			for _, other := range bySize[info.Size()] {
				if os.SameFile(info, other.info) {
					return fmt.Errorf("line %d: %s is already listed on line %d; its reads would count twice", r.line, written, other.line)
				}
			}
			r.paths, bySize[info.Size()] = append(r.paths, path), append(bySize[info.Size()], listed{info, r.line})
		}
	}
	return nil
}

// candidates returns where a path may lead. A relative one may start from the current
// folder or from the sheet's, since programs that write sheets differ on that.
func candidates(path, folder string) []string {
	if filepath.IsAbs(path) || folder == "." {
		return []string{path}
	}
	// Not filepath.Join, which would take ".." out of a folder that is a link.
	return []string{path, folder + string(filepath.Separator) + path}
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// find returns the one of a path's candidates that exists.
func find(path, folder string) (string, fs.FileInfo, error) {
	if path == infile.Stdin {
		return "", nil, errors.New(`"-" is no file; for single reads, leave the cell of the mates empty`)
	}
	info, err := os.Stat(path)
	places := candidates(path, folder)
	if len(places) == 1 {
		return path, info, withoutVerb(path, err)
	}
	beside := places[1]
	besideInfo, besideErr := os.Stat(beside)
	switch {
	case errors.Is(besideErr, fs.ErrNotExist) && errors.Is(err, fs.ErrNotExist):
		return "", nil, fmt.Errorf("%s: no such file in %s or in the current folder", path, folder)
	case errors.Is(besideErr, fs.ErrNotExist):
		return path, info, withoutVerb(path, err)
	case besideErr == nil && err == nil && !os.SameFile(info, besideInfo):
		return "", nil, fmt.Errorf("%s is one file in %s and another in the current folder; give its full path", path, folder)
	}
	return beside, besideInfo, withoutVerb(beside, besideErr)
}

// withoutVerb drops the name of the system call from an error.
func withoutVerb(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: %w", path, pathErr.Err)
	}
	return err
}
