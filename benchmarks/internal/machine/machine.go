// Package machine describes the hardware that a benchmark ran on.
package machine

import (
	"os"
	"regexp"
	"runtime"
)

// Processor returns the processor's model or, failing that, the platform.
func Processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // absent outside Linux
	if match := regexp.MustCompile(`model name\s*: (.+)`).FindSubmatch(info); match != nil {
		return string(match[1])
	}
	return runtime.GOOS + "/" + runtime.GOARCH
}
