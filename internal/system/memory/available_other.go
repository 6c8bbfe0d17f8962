//go:build !darwin

package memory

import "os"

// Available returns how many more bytes this process can use without swapping
// or passing the limit of its container or job, or math.MaxInt64 if unknown.
func Available() int64 { return availableIn(os.DirFS("/"), os.Getenv) }
