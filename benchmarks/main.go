// Benchmarks races strmap against other mappers on simulated reads. See docs/benchmarks.md.
package main

import (
	"os"

	"github.com/spf13/cobra"
)

func main() {
	if rootCommand().Execute() != nil {
		os.Exit(1)
	}
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:               "benchmarks",
		Short:             "Measure the speed and accuracy of read mappers on simulated reads",
		SilenceUsage:      true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
	}
	root.AddCommand(raceCommand(), chainCommand(), serialCommand(), pageCommand(), simulateCommand(), scoreCommand(), fitCommand())
	return root
}
