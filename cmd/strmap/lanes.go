package main

import (
	"bufio"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strmap/strmap/internal/format/lanesheet"
	"github.com/strmap/strmap/internal/run/outfile"
)

func (a *app) lanesCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "lanes SHEET",
		Short: "Check a sample sheet, and list its lanes",
		Long: `Read a sheet as map --fastq-list does, for all of its samples, and print a line
for each lane. Between tabs, it has the sample, the file of reads, the file of
mates or nothing, and the @RG line, which has tabs of its own.`,
		Example: "  strmap lanes fastq_list.csv | cut -f 1 | uniq",
		Args:    expectArgs(1, 1),
		RunE: func(command *cobra.Command, args []string) error {
			sheet, err := lanesheet.ReadAll(args[0])
			if err != nil {
				return err
			}
			for _, warning := range sheet.Warnings {
				a.Warn(warning)
			}
			out, err := outfile.Create(command.Context(), "", sheet.Files...)
			if err != nil {
				return err
			}
			table := bufio.NewWriter(out)
			for _, lane := range sheet.Lanes {
				cells := []string{lane.Sample, lane.Paths[0], strings.Join(lane.Paths[1:], ""), lane.ReadGroup}
				_, _ = table.WriteString(strings.Join(cells, "\t") + "\n") // Flush has the error
			}
			if err := table.Flush(); err != nil {
				return err
			}
			return out.Commit()
		},
	}
}
