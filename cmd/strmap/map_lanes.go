package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/strmap/strmap/internal/format/lanesheet"
	"github.com/strmap/strmap/internal/run"
	"github.com/strmap/strmap/internal/run/report"
)

// laneFlags take the reads from a list, in place of the arguments.
type laneFlags struct {
	path   string
	sample string
}

func (f *laneFlags) register(flags *pflag.FlagSet) {
	textVar(flags, &f.path, "fastq-list", "", "take lanes and their read groups from `FILE`, a fastq_list.csv or sample sheet, in place of READS")
	textVar(flags, &f.sample, "sample", "", "map the lanes of sample `NAME`, if that list has several")
}

// checkArgs checks map's arguments, which name no reads if a list does.
func (f *laneFlags) checkArgs(command *cobra.Command, args []string) error {
	switch {
	case f.path == "" && f.sample != "":
		return errors.New(`--sample picks a sample from --fastq-list; to name one, use -R '@RG\tID:lane1\tSM:NAME'`)
	case f.path == "":
		return expectArgs(2, 3)(command, args)
	case len(args) > 1:
		return fmt.Errorf("--fastq-list names the reads, so only REF may follow, and not %q", args[1])
	case command.Flags().Changed("read-group"):
		return errors.New("--fastq-list gives each lane its read group, so it cannot go with -R; columns such as RGPL add fields")
	}
	return expectArgs(1, 1)(command, args)
}

// takeLanes replaces the run's one input by the list's lanes, each with its options.
func (a *app) takeLanes(f laneFlags, config *run.Config) error {
	sheet, err := lanesheet.Read(f.path, f.sample)
	if err != nil {
		return err
	}
	for _, warning := range sheet.Warnings {
		a.Warn(warning)
	}
	var inputs []run.Input
	paired := 0
	for _, lane := range sheet.Lanes {
		input := config.Inputs[0]
		if input.Paths, input.ReadGroup = lane.Paths, lane.ReadGroup; len(lane.Paths) == 2 {
			input.Options.Interleaved = false // -p is for the lanes of one file
			paired++
		}
		inputs = append(inputs, input)
	}
	a.notef("%s: %s, %d with a file of mates", f.path, report.Counted(int64(len(inputs)), "lane"), paired)
	config.Inputs, config.Keep = inputs, append(config.Keep, sheet.Files...)
	return nil
}
