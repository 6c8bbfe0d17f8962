package memory

import (
	"testing"
	"testing/fstest"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]int64{
		"4096": 4096, "1k": KB, "800M": 800 * MB, "800MiB": 800 * MB, "1.5GB": 3 * GB / 2, "2 t": 2048 * GB, "7 B": 7,
		"": 0, "0": 0, "-1G": 0, "G": 0, "1e9": 0, "NaN": 0, "12X": 0, "1,000M": 0, "99999999T": 0,
	} {
		if got, err := Parse(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("Parse(%q) = %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestFormatRoundsUp(t *testing.T) {
	for size, want := range map[int64]string{5: "5 B", KB + 1: "2 KB", 300 * MB: "300 MB", 9*GB + 1: "9.1 GB"} {
		back, _ := Parse(Format(size))
		if got := Format(size); got != want || back < size {
			t.Errorf("Format(%d) = %q, which reads back as %d; want %q", size, got, back, want)
		}
	}
}

func TestAvailableTakesTheTightestLimit(t *testing.T) {
	const machine = "MemTotal:  9000 kB\nMemAvailable:    8000 kB\n"
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"unknown": {nil, unlimited},
		"machine": {map[string]string{"proc/meminfo": machine, "proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"}, 8000 * KB},
		"limit on a parent group": {map[string]string{
			"proc/meminfo": machine, "proc/self/cgroup": "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n", "sys/fs/cgroup/job/memory.max": "5000\n",
			"sys/fs/cgroup/job/memory.stat": "anon_thp 7\nanon 1000\nfile 3000\n",
		}, 4000},
		"throttled below the limit": {map[string]string{
			"proc/meminfo": machine, "proc/self/cgroup": "0::/job/step\n", "sys/fs/cgroup/job/step/memory.high": "max\n",
			"sys/fs/cgroup/job/memory.max": "5000\n", "sys/fs/cgroup/job/memory.high": "3000\n", "sys/fs/cgroup/job/memory.stat": "anon 1000\n",
		}, 2000},
		"version 1 container, which sees its group as the root": {map[string]string{
			"proc/meminfo": machine, "proc/self/cgroup": "5:cpu:/other\n4:memory:/docker/1f\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "3000\n", "sys/fs/cgroup/memory/memory.stat": "total_rss 500\n",
		}, 2500},
	} {
		root := fstest.MapFS{}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := availableIn(root, func(string) string { return "" }); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

func TestAvailableHeedsSlurmsGrant(t *testing.T) {
	root := fstest.MapFS{
		"proc/meminfo":     {Data: []byte("MemAvailable: 10240000 kB\n")},
		"proc/self/status": {Data: []byte("VmRSS:\t  900000 kB\nRssAnon:\t    1024 kB\n")},
	}
	for _, c := range []struct {
		want int64
		env  map[string]string
	}{
		{10_000 * MB, map[string]string{"SLURM_MEM_PER_NODE": "0"}},
		{10_000 * MB, map[string]string{"SLURM_MEM_PER_NODE": "64000"}},
		{2999 * MB, map[string]string{"SLURM_MEM_PER_NODE": "3000", "SLURM_CPUS_ON_NODE": "4"}},
		{7999 * MB, map[string]string{"SLURM_MEM_PER_CPU": "2000", "SLURM_CPUS_ON_NODE": "4"}},
	} {
		if got := availableIn(root, func(name string) string { return c.env[name] }); got != c.want {
			t.Errorf("%v: got %d, want %d", c.env, got, c.want)
		}
	}
}
