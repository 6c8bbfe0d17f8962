package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"golang.org/x/sys/unix"
)

var (
	errReadOnly = errors.New("the file is there and is read-only; remove it, or choose another name")
	errBusy     = errors.New("another program is writing it in place; wait for that, or choose another name")
)

// openOver decides, before any work is done, how an earlier file will be replaced.
func (f *File) openOver(target string, old fs.FileInfo) (err error) {
	const anyoneWrites = 0o222 // root may write any file, but this one was protected on purpose
	if old.Mode()&anyoneWrites == 0 || unix.Access(target, unix.W_OK) != nil {
		return errReadOnly
	}
	if canRename(target, old) {
		if err = f.openBeside(target); err == nil {
			_ = f.file.Chmod(old.Mode().Perm()) // some file systems have no modes
		}
		if !errors.Is(err, fs.ErrPermission) && !errors.Is(err, syscall.EROFS) {
			return err
		}
	}
	f.method = overwriting
	if f.file, err = os.OpenFile(target, os.O_WRONLY, 0); err != nil {
		return err
	}
	// Two writers would mix their bytes. Other errors say that the file system has no locks.
	if errors.Is(unix.Flock(int(f.file.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK) {
		_ = f.file.Close() // it was not written
		return errBusy
	}
	return nil
}

// renameCanReplace is false for a bind-mounted file, and for another user's in a
// folder such as /tmp.
func renameCanReplace(target string, old fs.FileInfo) bool {
	dir, _ := filepath.Split(target)
	folder, err := os.Stat(dir + ".")
	if err == nil && folder.Mode()&fs.ModeSticky != 0 && !isOurs(old) && !isOurs(folder) {
		return false
	}
	return !isMountPoint(target, dir+".")
}

func isOurs(info fs.FileInfo) bool {
	stat, ok := info.Sys().(*syscall.Stat_t)
	return ok && int(stat.Uid) == os.Geteuid()
}

// dropOldBytes empties a file that is overwritten, at the last moment: a run
// that fails before its first write leaves it whole.
func (f *File) dropOldBytes() error {
	if f.method != overwriting || f.written > 0 {
		return nil
	}
	return f.file.Truncate(0)
}
