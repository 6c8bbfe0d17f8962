package bwaindex

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/strmap/strmap/internal/testkit/testenv"
)

func TestChangedBasesAreRefused(t *testing.T) {
	bwa := testenv.Need(t, "bwa")
	random := rand.New(rand.NewPCG(3, 4))
	bases := make([]byte, 60_001)
	for i := range bases {
		bases[i] = "ACGTACGTN"[random.IntN(9)]
	}
	prefix := filepath.Join(t.TempDir(), "ref")
	must(t, os.WriteFile(prefix, slices.Concat([]byte(">a\n"), bytes.Repeat([]byte("N"), 40_000), bases), 0o600))
	must(t, exec.CommandContext(t.Context(), bwa, "index", prefix).Run())
	whole, err := os.ReadFile(prefix + Bases)
	must(t, err)

	expect := func(want string, at int, damage []byte) {
		t.Helper()
		must(t, os.WriteFile(prefix+Bases, slices.Concat(whole[:at], damage, whole[at+len(damage):]), 0o600))
		if _, err := readFASTA(t, prefix); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%d bytes at %d: got %v, want %q", len(damage), at, err, want)
		}
	}
	const at = 4 * blockBytes
	expect("", 0, nil)
	expect("ref.bwt says", at, make([]byte, blockBytes))
	expect("ref.bwt says", at, []byte{whole[at] ^ 1})
	expect("ref.bwt says", len(whole)-2, []byte{whole[len(whole)-2] ^ 0x80})
	must(t, os.Remove(prefix+BWT))
	expect("", 0, nil)
	expect("ref.pac: the block from byte 16384 on", at, make([]byte, blockBytes))
}
