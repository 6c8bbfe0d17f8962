package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/strmap/strmap/internal/format/output"
	"github.com/strmap/strmap/internal/run"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/system/serial"
	mapping "github.com/strmap/strmap/mapper"
)

// serialRun is one run from reads to a sorted, marked and indexed BAM, in this process.
type serialRun struct {
	threads, lanes int
	megabytes      int64
}

func serialCommand() *cobra.Command {
	var r serialRun
	c := &cobra.Command{
		Use:   "serial REFERENCE READS [MATES]",
		Short: "Print each serial stage's share of the CPU time from reads to a finished BAM, and the threads that it can feed",
		Args:  cobra.RangeArgs(2, 3),
		RunE: func(c *cobra.Command, args []string) error {
			return r.print(c.Context(), c.OutOrStdout(), args[0], args[1:])
		},
	}
	f := c.Flags()
	f.IntVarP(&r.threads, "threads", "t", 128, "threads to run with; the machine need not have the cores")
	f.IntVar(&r.lanes, "lanes", 1, "map the reads so many times, as lanes")
	f.Int64Var(&r.megabytes, "memory", 0, "megabytes for sorting and marking (default: as in strmap)")
	return c
}

func (r *serialRun) print(ctx context.Context, out io.Writer, reference string, reads []string) error {
	if r.threads < 1 || r.lanes < 1 {
		return errors.New("--threads and --lanes must be at least 1")
	}
	dir, err := os.MkdirTemp("", "strmap-serial")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }() // it is only temporary
	config := run.Config{Reference: reference, Threads: r.threads, Reporter: report.Silent{}, Output: run.Output{
		Path: filepath.Join(dir, "out.bam"), Format: output.BAM,
		Finishing: run.Finishing{Sort: true, MarkDuplicates: true, Memory: r.megabytes << 20},
	}}
	config.Program = run.Program{Version: "benchmark", Args: []string{"strmap"}}
	config.Output.Finishing.Duplicates.OpticalDistance = 100 // as in strmap
	for lane := range r.lanes {
		config.Inputs = append(config.Inputs, run.Input{Paths: reads, ReadGroup: fmt.Sprintf("@RG\tID:%d\tSM:sample", lane)})
	}
	before := processTime()
	times := serial.Count(func() { _, err = run.Map(ctx, config, run.MapOptions{Mapper: mapping.DefaultOptions()}) })
	if err != nil {
		return err
	}
	_, err = io.WriteString(out, serialTable(times, processTime()-before, r.lanes))
	return err
}

// serialTable shows the slower where a stage runs for each of two files of mates, side
// by side. The files of different lanes mostly come one after another, and so add up.
func serialTable(times map[serial.Stage][]time.Duration, total time.Duration, lanes int) string {
	const row = "| %-30s | %8s | %7s | %11s |\n"
	table := fmt.Sprintf(row, "Serial stage", "CPU s", "Share", "Threads fed") + fmt.Sprintf(row, "---", "---:", "---:", "---:")
	for _, stage := range serial.Stages {
		owners := slices.Sorted(slices.Values(times[stage]))
		if len(owners) == 0 {
			continue
		}
		if stage.IsForEachFile() {
			owners = owners[max(len(owners)-lanes, 0):]
		}
		var spent time.Duration
		for _, d := range owners {
			spent += d
		}
		share := max(spent, time.Microsecond).Seconds() / total.Seconds()
		table += fmt.Sprintf(row, stage, fmt.Sprintf("%.3f", spent.Seconds()), fmt.Sprintf("%.2f%%", 100*share), fmt.Sprintf("%.0f", 1/share))
	}
	return table + fmt.Sprintf(row, "the whole run, on all threads", fmt.Sprintf("%.3f", total.Seconds()), "100%", "")
}

func processTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for a wrong argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
