package atomicfile

// This file is for callers who keep other files in step with this one.

// Streams reports whether the bytes go into a pipe, a device or an open descriptor.
func (f *File) Streams() bool { return f.method == streaming }

// Overwrites reports whether the earlier file is lost at the first Write, and not at Commit.
func (f *File) Overwrites() bool { return f.method == overwriting }

// Replaces returns the path that Commit will rename the file to, with links followed.
// It is empty for a file that is written in place.
func (f *File) Replaces() string {
	if f.method != renaming {
		return ""
	}
	return f.target
}

// Sync does the part of Commit at which a full disk may still show.
func (f *File) Sync() error {
	if f.Streams() {
		return nil
	}
	return f.describe("write", syncFile(f.file))
}
