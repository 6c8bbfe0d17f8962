package outfile

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"time"

	"golang.org/x/sys/unix"
)

// lockRetry is how often a run asks for a lock, which another holds only to rename files.
const lockRetry = 10 * time.Millisecond

// lockPath names a file of our own. A lock on the output would be lost when that is
// replaced, and one on its folder does not reach other machines over NFS.
func lockPath(output string) string {
	dir, name := filepath.Split(output)
	return dir + "." + name + ".lock"
}

// lock waits until no other run is replacing an output. Where the file system
// has no locks, it goes on without one.
func lock(ctx context.Context, output string) (unlock func(), err error) {
	const everyoneMayLock = 0o666 // less the umask
	path := lockPath(output)
	for {
		file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|unix.O_NOFOLLOW, everyoneMayLock)
		if err != nil {
			return func() {}, nil //nolint:nilerr // an output may be writable where no new file is
		}
		if !errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK) && hasName(file, path) {
			return func() {
				_ = os.Remove(path) // one that is left does no harm
				_ = file.Close()
			}, nil
		}
		_ = file.Close() // it was not written
		select {
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case <-time.After(lockRetry):
		}
	}
}

// hasName is false for a lock file that its last holder has removed since it was opened.
func hasName(file *os.File, path string) bool {
	opened, err := file.Stat()
	return err == nil && os.SameFile(opened, statOutput(path))
}
