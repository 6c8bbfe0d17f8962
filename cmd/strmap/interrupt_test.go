package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	ossignal "os/signal"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

const lambda = "../../testdata/lambda.fa"

// endlessReads is a FASTA file that never ends.
type endlessReads struct{ offset int }

func (r *endlessReads) Read(p []byte) (int, error) {
	const record = ">r\nNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNN\n"
	for i := range p {
		p[i] = record[(r.offset+i)%len(record)]
	}
	r.offset += len(p)
	return len(p), nil
}

// startEndless starts a run that only an interruption can end, and waits for its first output.
func startEndless(t *testing.T, args ...string) (command *exec.Cmd, stdout io.ReadCloser, stderr *bytes.Buffer) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	command = exec.CommandContext(ctx, "strmap", append([]string{"map", "-v2", "-t2", lambda, "-"}, args...)...)
	stderr = &bytes.Buffer{}
	command.Stdin, command.Stderr = &endlessReads{}, stderr
	pipe, err := command.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	if _, err := bufio.NewReader(pipe).ReadString('\n'); err != nil {
		t.Fatalf("%v: %v", err, command.Wait())
	}
	return command, pipe, stderr
}

func waitStatus(t *testing.T, command *exec.Cmd) syscall.WaitStatus {
	t.Helper()
	exit, failed := errors.AsType[*exec.ExitError](command.Wait())
	if !failed {
		t.Fatal("strmap did not fail")
	}
	status, _ := exit.Sys().(syscall.WaitStatus)
	return status
}

func TestSignalLeavesTheEarlierFile(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			if ossignal.Ignored(signal) {
				t.Skip("strmap would inherit the ignoring of this signal")
			}
			path := filepath.Join(t.TempDir(), "out.bam")
			if err := os.WriteFile(path, []byte("earlier"), 0o600); err != nil {
				t.Fatal(err)
			}
			command, stdout, stderr := startEndless(t, "-o", path, "--unmapped", "-")
			if err := command.Process.Signal(signal); err != nil {
				t.Fatal(err)
			}
			if _, err := io.Copy(io.Discard, stdout); err != nil {
				t.Fatal(err)
			}
			if status := waitStatus(t, command); status.Signal() != signal || stderr.Len() > 0 {
				t.Errorf("ended with %v, saying %q", command.ProcessState, stderr)
			}
			if got, err := os.ReadFile(path); err != nil || string(got) != "earlier" {
				t.Errorf("the earlier file holds %.20q (%v)", got, err)
			}
			if left, err := os.ReadDir(filepath.Dir(path)); err != nil || len(left) > 1 && signal != syscall.SIGKILL {
				t.Errorf("left behind: %v (%v)", left, err)
			}
		})
	}
}

func TestClosedPipeStopsQuietly(t *testing.T) {
	dir := t.TempDir()
	command, stdout, stderr := startEndless(t, "--unmapped", filepath.Join(dir, "rest.fq"))
	if err := stdout.Close(); err != nil {
		t.Fatal(err)
	}
	if status := waitStatus(t, command); status.ExitStatus() != 141 || stderr.Len() > 0 {
		t.Errorf("ended with %v, saying %q", command.ProcessState, stderr)
	}
	if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v (%v)", left, err)
	}
}
