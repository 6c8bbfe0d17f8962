package outfile

import (
	"context"
	"slices"
)

// Set is the outputs of one command. The first is the main one.
type Set struct {
	ctx    context.Context // also ends the wait for another run
	paths  []string
	files  []*File
	inputs []string
	index  *File // of the main one; may be nil
}

// CreateSet starts an output for each path. Callers defer Discard.
func CreateSet(ctx context.Context, paths, inputs []string) (*Set, error) {
	if err := checkDistinct(paths); err != nil {
		return nil, err
	}
	s := &Set{ctx: ctx, paths: paths, inputs: inputs}
	for _, path := range paths {
		file, err := Create(ctx, path, inputs...)
		if err != nil {
			s.Discard()
			return nil, err
		}
		file.spare(paths...)
		s.files = append(s.files, file)
	}
	return s, nil
}

// File returns the output for one of the set's paths.
func (s *Set) File(path string) *File { return s.files[slices.Index(s.paths, path)] }

// Commit gives the outputs their names. The main one comes last, so that it
// vouches for the others, but before its index. Runs with the same main output take
// turns at this, so that the files that remain are all of one run.
func (s *Set) Commit() error {
	for _, file := range append(slices.Clone(s.files), s.index) {
		if file != nil && file.file != nil {
			if err := file.file.Sync(); err != nil {
				return err
			}
		}
	}
	if s.MainIsFile() && s.files[0].file.Replaces() != "" {
		unlock, err := lock(s.ctx, s.files[0].file.Replaces())
		if err != nil {
			return err
		}
		defer unlock()
	}
	for _, file := range slices.Backward(s.files) {
		if err := file.Commit(); err != nil {
			return err
		}
	}
	if s.index != nil {
		return s.index.Commit()
	}
	return nil
}

// Discard drops what was not committed.
func (s *Set) Discard() {
	for _, file := range s.files {
		file.Discard()
	}
	if s.index != nil {
		s.index.Discard()
	}
}
