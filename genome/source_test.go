package genome

import (
	"context"
	"os"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

func TestOnlyAChangeOfContentIsAChange(t *testing.T) {
	g, path := buildText(t, smallFASTA)
	for text, want := range map[string]bool{
		smallFASTA: true,
		strings.ReplaceAll(smallFASTA, "\n", "\r\n"):             true,
		strings.Replace(smallFASTA, "GATT", "gaut\n", 1):         true,
		strings.Replace(smallFASTA, "GATT", "GACT", 1):           false,
		strings.Replace(smallFASTA, "NNNN", "NNRN", 1):           false,
		strings.Replace(smallFASTA, ">two", ">tow", 1):           false,
		strings.Replace(smallFASTA, "T\n>two\n", "\n>two\nT", 1): false,
		strings.TrimSuffix(smallFASTA, "A\n"):                    false,
		smallFASTA + ">three\nACGT\n":                            false,
	} {
		if same, err := g.SameAs(t.Context(), writeFile(t, path, text), path+".smi", 2); same != want || err != nil {
			t.Errorf("%q: got %v and error %v", text, same, err)
		}
	}
}

func TestFingerprintCoversEveryChunk(t *testing.T) {
	_, path := buildText(t, smallFASTA)
	text := strings.Repeat("A", 3*fingerprintChunk+1)
	whole, err := takeFingerprint(t.Context(), writeFile(t, path, text), 1)
	must(t, err)
	if again, _ := takeFingerprint(t.Context(), path, 2); again != whole {
		t.Error("the fingerprint depends on the threads")
	}
	for at := 0; at < len(text); at += fingerprintChunk {
		if changed, _ := takeFingerprint(t.Context(), writeFile(t, path, text[:at]+"C"+text[at+1:]), 2); changed == whole {
			t.Errorf("a change at byte %d goes unseen", at)
		}
	}
}

func TestAMatchIsRememberedUntilTheFileChanges(t *testing.T) {
	g, path := buildText(t, smallFASTA)
	index := path + ".smi"
	must(t, g.Save(index))
	if err := unix.Setxattr(index, stampAttribute, []byte("probe"), 0); err != nil {
		t.Skip("this file system has no extended attributes")
	}
	defer func(old time.Duration) { settleTime = old }(settleTime)
	noReading, cancel := context.WithCancel(t.Context())
	cancel()
	for _, settleTime = range []time.Duration{time.Hour, 0} {
		if same, err := g.SameAs(t.Context(), path, index, 1); !same {
			t.Fatalf("no match: %v", err)
		}
		if remembered, _ := g.SameAs(noReading, path, index, 1); remembered != (settleTime == 0) {
			t.Errorf("with %v to settle, remembered is %v", settleTime, remembered)
		}
	}

	// Size and date stay as they were, as after cp -p.
	before, err := os.Stat(path)
	must(t, err)
	for stamp := g.stamp(path); g.stamp(path) == stamp; { // until the file system's clock ticks
		writeFile(t, path, strings.Replace(smallFASTA, "GATT", "GACT", 1))
		must(t, os.Chtimes(path, before.ModTime(), before.ModTime()))
		if time.Since(before.ModTime()) > time.Minute {
			t.Fatal("the stamp does not change with the file")
		}
	}
	if same, err := g.SameAs(t.Context(), path, index, 1); same || err != nil {
		t.Errorf("after a change, got %v and error %v", same, err)
	}
}
