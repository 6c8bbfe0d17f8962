package memory

import (
	"io/fs"
	"math"
	"path"
	"strconv"
	"strings"
)

// unlimited stands for a limit that is not set or cannot be read.
const unlimited = math.MaxInt64

// availableIn reads Linux's accounts from the file system at root, and the job's from its environment.
func availableIn(root fs.FS, getenv func(string) string) int64 {
	available := slurmRoom(root, getenv)
	if kb, ok := readNumber(root, "proc/meminfo", "MemAvailable:"); ok {
		available = min(available, kb*KB)
	}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // no file, no groups
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(line, ":")
		switch {
		case controllers == "":
			available = min(available, cgroupV2.room(root, group))
		case strings.Contains(controllers, "memory"):
			available = min(available, cgroupV1.room(root, group))
		}
	}
	return available
}

// cgroupFiles says where one version of control groups keeps its accounts.
type cgroupFiles struct {
	mount  string
	limits []string
	held   string // the line of memory.stat for what cannot be reclaimed
}

var (
	cgroupV1 = cgroupFiles{"sys/fs/cgroup/memory", []string{"memory.limit_in_bytes"}, "total_rss "}
	// Above memory.high a job is not killed, but is slowed until it all but stands still.
	cgroupV2 = cgroupFiles{"sys/fs/cgroup", []string{"memory.max", "memory.high"}, "anon "}
)

// room returns the least that group and the groups above it have left.
func (c cgroupFiles) room(root fs.FS, group string) int64 {
	room := int64(unlimited)
	for group = path.Join("/", group); ; group = path.Dir(group) {
		for _, name := range c.limits {
			if limit, ok := readNumber(root, path.Join(c.mount, group, name), ""); ok {
				held, _ := readNumber(root, path.Join(c.mount, group, "memory.stat"), c.held)
				room = min(room, max(0, limit-held))
			}
		}
		if group == "/" {
			return room
		}
	}
}

// readNumber returns the number after label, on the first line that starts so.
func readNumber(root fs.FS, name, label string) (int64, bool) {
	text, _ := fs.ReadFile(root, name) // no file, no number
	for line := range strings.Lines(string(text)) {
		if rest, ok := strings.CutPrefix(line, label); ok {
			digits, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			n, err := strconv.ParseInt(digits, 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}
