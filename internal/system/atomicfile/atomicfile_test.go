package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// start begins a file with the text "new".
func start(ctx context.Context, t *testing.T, path string) *File {
	t.Helper()
	f, err := Create(ctx, path)
	must(t, err)
	t.Cleanup(f.Discard)
	_, err = io.WriteString(f, "new")
	must(t, err)
	return f
}

func checkText(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestOldFileStaysUntilCommit(t *testing.T) {
	defer func() { tryUnnamed = openUnnamed }()
	for _, tryUnnamed = range []func(string) *os.File{openUnnamed, func(string) *os.File { return nil }} {
		for _, commit := range []bool{false, true} {
			dir := t.TempDir()
			path := filepath.Join(dir, strings.Repeat("é", 127))
			must(t, os.WriteFile(path, []byte("old"), 0o600))
			f, want := start(t.Context(), t, path), "old"
			checkText(t, path, want)
			if commit {
				must(t, f.Commit())
				want = "new"
			}
			f.Discard()
			checkText(t, path, want)
			entries, _ := os.ReadDir(dir)
			if info, _ := os.Stat(path); len(entries) != 1 || info.Mode() != 0o600 {
				t.Errorf("the folder holds %v, and the mode is %v", entries, info.Mode())
			}
		}
	}
}

func TestNothingIsCommittedAfterCancel(t *testing.T) {
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	f := start(ctx, t, filepath.Join(dir, "out"))
	cancel()
	err := f.Commit()
	if entries, _ := os.ReadDir(dir); !errors.Is(err, context.Canceled) || len(entries) != 0 {
		t.Errorf("got error %v and files %v", err, entries)
	}
}

func TestLinkIsWrittenThrough(t *testing.T) {
	dir := t.TempDir()
	must(t, os.Symlink("target", filepath.Join(dir, "link")))
	must(t, start(t.Context(), t, filepath.Join(dir, "link")).Commit())
	checkText(t, filepath.Join(dir, "target"), "new")
}

func TestDescriptorIsWrittenInPlace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	must(t, os.WriteFile(path, []byte("old"), 0o600))
	log, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	must(t, err)
	must(t, start(t.Context(), t, fmt.Sprintf("/dev/fd/%d", log.Fd())).Commit())
	must(t, log.Close())
	checkText(t, path, "oldnew")
}

func TestErrorsNameTheFinalPath(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "missing", "out")} {
		if _, err := Create(t.Context(), path); err == nil || !strings.HasPrefix(err.Error(), "create "+path+": ") {
			t.Errorf("%s: got error %v", path, err)
		}
	}
}

func TestReadOnlyFileIsRefusedAtOnce(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	must(t, os.WriteFile(path, []byte("old"), 0o400))
	if _, err := Create(t.Context(), path); !errors.Is(err, errReadOnly) {
		t.Errorf("got error %v", err)
	}
	checkText(t, path, "old")
}

func TestFileThatCannotBeRenamedOverIsOverwritten(t *testing.T) {
	defer func() { canRename = renameCanReplace }()
	canRename = func(string, fs.FileInfo) bool { return false }
	for _, c := range []struct {
		write  string
		commit bool
		want   string
	}{{"new", true, "new"}, {"", true, ""}, {"new", false, ""}, {"", false, "earlier"}} {
		path := filepath.Join(t.TempDir(), "out")
		must(t, os.WriteFile(path, []byte("earlier"), 0o600))
		must(t, os.Link(path, path+".same"))
		f, err := Create(t.Context(), path)
		must(t, err)
		for _, letter := range []byte(c.write) {
			_, err = f.Write([]byte{letter})
			must(t, err)
		}
		if c.commit {
			must(t, f.Commit())
		}
		f.Discard()
		checkText(t, path+".same", c.want)
	}
}

func TestAnotherUsersFileInASharedFolderStaysTheirs(t *testing.T) {
	const another = 54321
	dir := t.TempDir()
	path := filepath.Join(dir, "out")
	must(t, os.WriteFile(path, []byte("earlier"), 0o600))
	must(t, os.Chmod(dir, 0o777|fs.ModeSticky))
	if err := errors.Join(os.Chown(path, another, -1), os.Chown(dir, another, -1)); err != nil {
		t.Skip("only root can give files away")
	}
	must(t, start(t.Context(), t, path).Commit())
	checkText(t, path, "new")
	if info, err := os.Stat(path); err != nil || isOurs(info) {
		t.Errorf("the file was replaced (%v)", err)
	}
}

func TestMountPointsAreKnown(t *testing.T) {
	for path, want := range map[string]bool{"/proc": runtime.GOOS != "linux", "atomicfile.go": true} {
		if got := renameCanReplace(path, nil); got != want {
			t.Errorf("%s: got %v", path, got)
		}
	}
}

func TestFileGetsItsNameOnlyOnceItIsOnTheDisk(t *testing.T) {
	defer func(old func(*os.File) error) { syncFile = old }(syncFile)
	syncFile = func(*os.File) error { return syscall.ENOSPC }
	dir := t.TempDir()
	err := start(t.Context(), t, filepath.Join(dir, "out")).Commit()
	if entries, _ := os.ReadDir(dir); !errors.Is(err, syscall.ENOSPC) || len(entries) != 0 {
		t.Errorf("got error %v and files %v", err, entries)
	}
}

func TestOnlyOneWriterOverwritesAFile(t *testing.T) {
	defer func() { canRename = renameCanReplace }()
	canRename = func(string, fs.FileInfo) bool { return false }
	path := filepath.Join(t.TempDir(), "out")
	must(t, os.WriteFile(path, []byte("earlier"), 0o600))
	first, err := Create(t.Context(), path)
	must(t, err)
	if _, err := Create(t.Context(), path); !errors.Is(err, errBusy) {
		t.Errorf("the second writer got %v", err)
	}
	first.Discard()
	later, err := Create(t.Context(), path)
	must(t, err)
	later.Discard()
}
