// Package outfile creates the files that a command writes. None replaces an input
// or another output, and none has its name before it is whole.
package outfile

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/strmap/strmap/internal/format/infile"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/system/atomicfile"
	"github.com/strmap/strmap/internal/system/mmap"
)

// stdoutPath stands for standard output, as does the empty path.
const stdoutPath = "-"

// stdoutNames are the system's own names for standard output.
var stdoutNames = []string{"/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"}

// File is standard output, or a file that gets its name only when whole.
type File struct {
	file     *atomicfile.File // nil for standard output
	outdated []string         // to be removed before the file changes; see index.go
}

// Create starts an output, unless that would overwrite one of the inputs.
// The earlier file's indexes go with it. Callers defer Discard.
func Create(ctx context.Context, path string, inputs ...string) (*File, error) {
	if err := checkNotInput(path, inputs); err != nil {
		return nil, err
	}
	if (IsStdout(path) || slices.Contains(stdoutNames, path)) && stdoutWasClosed() {
		return nil, errors.New("standard output: is closed, so the output would be lost; redirect it to a file or to /dev/null")
	}
	if IsStdout(path) {
		widenPipe(os.Stdout)
		return &File{}, nil
	}
	file, err := atomicfile.Create(ctx, path)
	if err != nil {
		return nil, err
	}
	o := &File{file: file}
	o.outdate(indexesOf(path), inputs)
	return o, nil
}

func (o *File) Write(p []byte) (int, error) {
	if o.file != nil {
		if o.file.Overwrites() {
			if err := o.removeOutdated(); err != nil {
				return 0, err
			}
		}
		return o.file.Write(p)
	}
	n, err := os.Stdout.Write(p)
	return n, describeStdoutError(err)
}

// Commit gives the file its name, or closes standard output. It refuses if the
// index has changed during the work.
func (o *File) Commit() error {
	if err := mmap.Changed(); err != nil {
		return err
	}
	if o.file != nil {
		if err := o.removeOutdated(); err != nil {
			return err
		}
		return o.file.Commit()
	}
	// A network file system may report a full disk no sooner than this.
	return describeStdoutError(os.Stdout.Close())
}

// Discard leaves whatever had the name before. After Commit it does nothing.
func (o *File) Discard() {
	if o.file != nil {
		o.file.Discard()
	}
}

func describeStdoutError(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("standard output: %w; the output is not complete", failure.Err)
	}
	return err
}

// IsStdout reports whether path stands for standard output.
func IsStdout(path string) bool { return path == "" || path == stdoutPath }

func outputName(path string) string {
	if IsStdout(path) {
		return "standard output"
	}
	return path
}

// statOutput returns nil for a file that is not there yet.
func statOutput(path string) fs.FileInfo {
	if IsStdout(path) {
		info, _ := os.Stdout.Stat()
		return info
	}
	info, _ := os.Stat(path)
	return info
}

// checkNotInput looks at the files themselves, so that links do not fool it.
func checkNotInput(path string, inputs []string) error {
	output := statOutput(path)
	if output == nil || !output.Mode().IsRegular() {
		return nil
	}
	for _, input := range inputs {
		info, err := os.Stat(input)
		if input == infile.Stdin {
			info, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(info, output) {
			return report.Usagef("%s is also the input %s, and would be overwritten; choose another output", outputName(path), input)
		}
	}
	return nil
}

// checkDistinct refuses two outputs that are one file.
func checkDistinct(paths []string) error {
	for i, path := range paths {
		for _, earlier := range paths[:i] {
			if sameOutput(path, earlier) {
				return report.Usagef("two outputs would both go to %s; give each its own file", outputName(path))
			}
		}
	}
	return nil
}

func sameOutput(a, b string) bool {
	infoA, infoB := statOutput(a), statOutput(b)
	if infoA != nil && infoB != nil {
		// Devices, such as /dev/null, can take any number.
		return os.SameFile(infoA, infoB) && (infoA.Mode()&fs.ModeDevice == 0 || IsStdout(a) && IsStdout(b))
	}
	return filepath.Base(a) == filepath.Base(b) &&
		os.SameFile(statOutput(filepath.Dir(a)+"/"), statOutput(filepath.Dir(b)+"/"))
}
