package outfile

// This file keeps an index from ever lying beside other records than its own. Old
// indexes go just before a file changes, and the new one comes just after.

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// indexExtensions are what samtools, tabix, bgzip, GATK and PacBio's tools add to the
// name of a file to find its index. They do not ask whether it suits the file's format.
var indexExtensions = []string{".bai", ".csi", ".crai", ".tbi", ".fai", ".gzi", ".sbi", ".pbi"}

// Names returns a file's path, and that of the file itself if the path is a link to it.
// Readers may look for an index beside either.
func Names(path string) []string {
	target, err := filepath.EvalSymlinks(path)
	if info, _ := os.Lstat(path); err == nil && info != nil && info.Mode()&fs.ModeSymlink != 0 {
		return []string{path, target}
	}
	return []string{path}
}

// indexesOf returns the names that can only be those of a file's index.
func indexesOf(path string) (paths []string) {
	for _, name := range Names(path) {
		for _, extension := range indexExtensions {
			paths = append(paths, name+extension)
		}
	}
	return paths
}

func (o *File) canHaveIndex() bool { return o.file != nil && !o.file.Streams() }

// outdate notes files that must go with the earlier file, unless they are inputs.
func (o *File) outdate(paths, inputs []string) {
	for _, path := range paths {
		if o.canHaveIndex() && checkNotInput(path, inputs) == nil {
			o.outdated = append(o.outdated, path)
		}
	}
}

// spare keeps other outputs from being removed.
func (o *File) spare(outputs ...string) {
	o.outdated = slices.DeleteFunc(o.outdated, func(path string) bool {
		return slices.ContainsFunc(outputs, func(output string) bool { return sameOutput(path, output) })
	})
}

// MainIsFile reports whether the main output is a file that can have an index, and
// not standard output, a pipe or a device.
func (s *Set) MainIsFile() bool { return s.files[0].canHaveIndex() }

// Outdate names more files that describe the earlier main file, and must go with it.
// They need not exist. Those whose names only add an extension to its own always go.
func (s *Set) Outdate(paths ...string) {
	s.files[0].outdate(paths, s.inputs)
	s.files[0].spare(s.paths...)
}

// CreateIndex starts the main file's index. It comes after any call of Outdate.
func (s *Set) CreateIndex(ctx context.Context, path string) (*File, error) {
	err := checkDistinct(append(slices.Clone(s.paths), path))
	if err != nil {
		return nil, err
	}
	if s.index, err = Create(ctx, path, s.inputs...); err != nil {
		return nil, err
	}
	main := s.files[0]
	main.spare(path)
	// A link must stay, since the index is written through it.
	if old := s.index.file.Replaces(); old != "" {
		main.outdated = append(main.outdated, old)
	}
	return s.index, nil
}

// removeOutdated first makes sure that the file is on the disk, so that the earlier
// one does not lose its index to a run that fails.
func (o *File) removeOutdated() error {
	for _, path := range o.outdated {
		if info, err := os.Lstat(path); err != nil || info.IsDir() {
			continue
		}
		if err := o.file.Sync(); err != nil {
			return err
		}
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) && os.Truncate(path, 0) != nil {
			return fmt.Errorf("%w; it is the index of the earlier file, and would mislead readers of the new one", err)
		}
	}
	o.outdated = nil
	return nil
}
