// Command strmap maps DNA reads to a reference genome.
package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/system/mmap"
)

// Exit statuses. After a signal, the status is that of a death by it.
const (
	exitFailure = 1
	exitUsage   = 2
	exitSignal  = 128
)

// cleanupTime is how long an interrupted command has to remove its temporary
// files. One that is stuck, in a read from a pipe say, is not waited for longer.
const cleanupTime = time.Second

// indexCheckInterval is how long a command that is stuck on a changed index may go on.
const indexCheckInterval = time.Second

func main() {
	ctx, cancel := context.WithCancelCause(context.Background())
	watchSignals(cancel)
	a := newApp(os.Args, os.Stderr)
	command, err := a.execute(ctx, cancel)
	a.stopProfile()

	var interrupted interruption
	var usage report.UsageError
	switch {
	case err == nil:
	case errors.As(context.Cause(ctx), &interrupted):
		interrupted.die()
	case errors.Is(err, syscall.EPIPE):
		os.Exit(exitSignal + int(syscall.SIGPIPE))
	case errors.Is(err, errNoArguments):
		command.SetOut(os.Stderr)
		_ = command.Help() // nothing more can be said if standard error is broken
		os.Exit(exitUsage)
	case errors.As(err, &usage) || !a.accepted:
		a.say("error: %v\nRun '%s --help' for usage.", err, command.CommandPath())
		os.Exit(exitUsage)
	default:
		a.say("error: %v", err)
		os.Exit(exitFailure)
	}
}

// execute runs the command. An index that changes under it may make it fail in any
// way, or never end, and is then the error to report.
func (a *app) execute(ctx context.Context, cancel context.CancelCauseFunc) (*cobra.Command, error) {
	root := a.rootCommand()
	var command *cobra.Command
	var failure error
	done := make(chan struct{})
	go func() {
		defer close(done)
		failure = mmap.Guard(func() (err error) {
			command, err = root.ExecuteContextC(ctx)
			return err
		})
	}()
	for checks := time.Tick(indexCheckInterval); ; {
		select {
		case <-done:
			if failure != nil {
				failure = cmp.Or(mmap.Changed(), failure)
			}
			return cmp.Or(command, root), failure
		case <-checks:
		}
		if err := mmap.Changed(); err != nil {
			cancel(err)
			select {
			case <-done:
			case <-time.After(cleanupTime):
			}
			return root, err
		}
	}
}

// errNoArguments makes a bare command answer with its help.
var errNoArguments = errors.New("no arguments")

// interruption is why a context was cancelled by a signal.
type interruption struct{ signal syscall.Signal }

func (i interruption) Error() string { return i.signal.String() }

// die ends the process by the signal itself, so that a calling shell stops too.
func (i interruption) die() {
	signal.Reset(i.signal)
	if syscall.Kill(os.Getpid(), i.signal) == nil {
		time.Sleep(cleanupTime) // the signal may land on another thread
	}
	os.Exit(exitSignal + int(i.signal))
}

// watchSignals calls cancel when the process is told to stop.
func watchSignals(cancel context.CancelCauseFunc) {
	// A closed pipe then comes back as an error, and temporary files are removed.
	signal.Ignore(syscall.SIGPIPE)

	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		received, _ := (<-signals).(syscall.Signal)
		cancel(interruption{received})
		select {
		case <-signals:
		case <-time.After(cleanupTime):
		}
		interruption{received}.die()
	}()
}
