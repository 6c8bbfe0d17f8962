package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"runtime/pprof"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strmap/strmap/internal/format/manpage"
	"github.com/strmap/strmap/internal/run"
)

// version is set by a release build, with -ldflags "-X main.version=1.2.3".
var version string

// currentVersion falls back on what the Go tool knows of the build.
func currentVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version[1:]
	}
	return "devel"
}

// bwaRelease is the one whose command line strmap takes.
const bwaRelease = "0.7.17"

// usageVersion ends the usage, where pipelines look for bwa's version. WARP needs it
// to be one word, nf-core takes all that follows it, and snippy compares the number
// at its start with the oldest bwa that it can use.
func (a *app) usageVersion() string {
	if a.asBwa() {
		return bwaRelease + "-strmap-{{.Version}}"
	}
	return "strmap-{{.Version}}"
}

func (a *app) asBwa() bool { return run.Program{Args: a.args}.AsBwa() }

func (a *app) rootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "strmap",
		Short: "map DNA reads to a reference genome",
		Long: `strmap maps DNA reads to a reference genome, and writes SAM, BAM or CRAM.
It takes bwa's command line, and gives the same records on any number of threads.`,
		Example: `  strmap index ref.fa.gz
  strmap map --sort --mark-duplicates -o out.bam ref.fa.gz r1.fq.gz r2.fq.gz`,
		Version:           currentVersion(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: a.accept,
		RunE:              func(*cobra.Command, []string) error { return errNoArguments },
	}
	root.SetUsageTemplate(root.UsageTemplate() + "{{if not .HasParent}}\nVersion: " + a.usageVersion() + "\n{{end}}")
	root.SetVersionTemplate("strmap {{.Version}}\n")
	flags := root.PersistentFlags()
	flags.VarP(newBoundedInt(&a.verbosity, 0, maxVerbosity), "verbosity", "v",
		"`LEVEL` of messages: 1 errors, 2 warnings, 3 notes and summary, 4 details")
	flags.StringVar(&a.profilePath, "cpuprofile", "", "write a CPU profile to `FILE`")
	flags.Lookup("cpuprofile").Hidden = true

	root.AddCommand(
		a.indexCommand(),
		a.mapCommand(),
		a.mergeCommand(),
		a.lanesCommand(),
		a.searchCommand(),
		a.repeatsCommand(),
		a.commonCommand(),
		a.inspectCommand(),
		manualCommand(),
	)
	return root
}

// accept runs between parsing and the command. Errors up to here are usage errors.
func (a *app) accept(command *cobra.Command, _ []string) error {
	if err := errors.Join(command.ValidateRequiredFlags(), command.ValidateFlagGroups()); err != nil {
		return err
	}
	a.accepted = true
	a.warnOfRepeated(command.Flags())
	if a.profilePath == "" {
		return nil
	}
	// The inputs are not known yet, so no file at all may be replaced.
	file, err := os.OpenFile(a.profilePath, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	a.stopProfile = func() {
		pprof.StopCPUProfile()
		if err := file.Close(); err != nil {
			a.warnf("%v", err)
		}
	}
	return pprof.StartCPUProfile(file)
}

// expectArgs accepts from least to most arguments. With none, it shows the help.
func expectArgs(least, most int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) == 0 && least > 0 && command.Flags().NFlag() == 0:
			return errNoArguments
		case len(args) < least:
			return fmt.Errorf("too few arguments; expected %s", command.UseLine())
		case len(args) > most:
			return fmt.Errorf("too many arguments, from %q on; expected %s", args[most], command.UseLine())
		case slices.Contains(args, ""):
			return fmt.Errorf("an argument is empty; is a shell variable not set? Expected %s", command.UseLine())
		}
		return nil
	}
}

const exitStatusHelp = `0 means that every read was read and every record written.
2 means a fault in the command line, and 1 any other failure.
If the reader of the output goes away, strmap stops quietly with 141.`

func manualCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "manual",
		Short:   "Print the manual page, as roff",
		Example: "  strmap manual > strmap.1 && man ./strmap.1",
		Args:    cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			_, err := io.WriteString(command.OutOrStdout(), manpage.Roff(command.Root(),
				[2]string{"EXIT STATUS", exitStatusHelp},
				[2]string{"SEE ALSO", "samtools(1), bwa(1)"}))
			return err
		},
	}
}
