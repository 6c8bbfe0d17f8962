package run

import (
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/bgzf"
	"github.com/strmap/strmap/internal/run/pipeline"
	"github.com/strmap/strmap/internal/testkit/testenv"
	"github.com/strmap/strmap/seqio"
)

// FuzzHeaderFlags checks that whatever -R, -H and the command line hold, the header
// is refused, or is valid by the specification's patterns with one line for each flag.
func FuzzHeaderFlags(f *testing.F) {
	f.Add(`RG\tID:a\tSM:b c`, `CO\tfree\ttext`, "plain")
	f.Add("RG\tID:a", "PG\tID:strmap", "tab\tand\nbreak\xff")
	f.Add(`RG\tID:a\n@SQ\tSN:x\tLN:1`, `CO\tx`, "")
	f.Add(`RG\tID:a`, "CO\tx\n@RG\tID:b", "\u0085")
	f.Add(`RG\tID:a\\tb\q`, `SQ\tSN:c\tLN:9\tAS:x`, "it's")
	f.Add(`RG\tID:`, `HD\tVN:1.6`, "\r")
	validLine := regexp.MustCompile(`^@((HD|SQ|RG|PG)(\t[A-Za-z][A-Za-z0-9]:\P{Cc}+)+|CO\t[\t\P{Cc}]*)$`)
	validID := regexp.MustCompile(`^[ -~]+$`)

	f.Fuzz(func(t *testing.T, groupLine, inserted, arg string) {
		user, err := parseHeader([]string{"@" + inserted}, []Input{{ReadGroup: "@" + groupLine}}, false)
		if err != nil {
			return
		}
		header, err := seqio.NewHeader([]seqio.Contig{{Name: "c", Len: 9}}, user.allLines(nil, Program{"1", []string{"strmap", groupLine, arg}})...)
		if err != nil {
			if !strings.HasPrefix(inserted, "SQ") {
				t.Fatalf("refused only once the reference was open: %v", err)
			}
			return
		}
		lines := strings.Split(strings.TrimSuffix(string(header.AppendSAM(nil)), "\n"), "\n")
		for _, line := range lines {
			if !validLine.MatchString(line) {
				t.Errorf("invalid line %q", line)
			}
		}
		const atMost = 5 // @HD, @SQ, @PG, and one each for -R and -H
		if len(lines) > atMost || !validID.MatchString(user.groups[0].ID) {
			t.Errorf("read group %q, header %q", user.groups[0].ID, lines)
		}
	})
}

func TestBashReadsTheCommandLineBack(t *testing.T) {
	bash := testenv.Need(t, "bash")
	args := []string{"-t2", "", "a b", `@RG\tID:x`, "it's", `"$HOME" * ; ~`, "tab\tbreak\n\\", "caf\u00e9", "\xff\x01'\""}
	commandLine := bam.HeaderField(Program{"1", args}.line(nil), "CL")
	got, err := exec.CommandContext(t.Context(), bash, "-c", `printf '%s|' `+commandLine).Output()
	if want := strings.Join(args, "|") + "|"; err != nil || string(got) != want {
		t.Errorf("%s gave %q (%v), want %q", commandLine, got, err, want)
	}
}

func TestInheritedLines(t *testing.T) {
	inherited := []string{"@RG\tID:old", "@PG\tID:strmap", "@PG\tID:trim\tPP:strmap"}
	program := "@PG\tID:strmap.1\tPN:strmap\tPP:trim\tVN:1\tCL:x"
	if got := (userHeader{groups: []readGroup{{}}}).allLines([][]string{inherited}, Program{"1", []string{"x"}}); !slices.Equal(got, append(inherited, program)) {
		t.Errorf("without -R: %q", got)
	}
	user := userHeader{lines: []string{"@RG\tID:new"}, groups: []readGroup{{"@RG\tID:new", "new"}}}
	if got := user.allLines([][]string{inherited}, Program{"1", []string{"x"}}); !slices.Equal(got, []string{inherited[1], inherited[2], user.lines[0], program}) {
		t.Errorf("with -R: %q", got)
	}
}

func TestInputsThatShareIDs(t *testing.T) {
	lane := func(command string) []string {
		return []string{"@RG\tID:g", "@PG\tID:a\tCL:" + command, "@PG\tID:b\tPP:a"}
	}
	user := userHeader{lines: []string{"@RG\tID:g\tSM:s"}, groups: make([]readGroup, 2)}
	want := []string{
		"@PG\tID:a\tCL:1", "@PG\tID:b\tPP:a", "@PG\tID:a.1\tCL:2", "@PG\tID:b.1\tPP:a.1",
		user.lines[0], "@PG\tID:strmap\tPN:strmap\tPP:b.1\tVN:1\tCL:x",
	}
	if got := user.allLines([][]string{lane("1"), lane("2")}, Program{"1", []string{"x"}}); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

// Whatever text a BAM file has as its header, it can be mapped.
func TestAnyBAMHeaderIsMadeValid(t *testing.T) {
	parts := []string{"\n@RG\t", "\n@PG\t", "\n@CO", "\n", "\t", "\t", "\tID:a", "\tID:", "\tCL:c", "\tPP:a", "SM:", "x", " ", ":", "\r", "\x00", "\xff", "\u0085", "\u00e9"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		var text []byte
		for range 60 {
			text = append(text, parts[random.IntN(len(parts))]...)
		}
		blocks := bgzf.Encoder{Pending: bam.AppendHeader(nil, text, 0)}
		source, err := pipeline.FromText("in", string(blocks.AppendAll(nil))+bgzf.EndBlock)
		if err != nil {
			t.Fatal(err)
		}
		lines := userHeader{groups: make([]readGroup, 1)}.allLines([][]string{source.HeaderLines()}, Program{"1", []string{"x"}})
		if _, err := seqio.NewHeader(nil, lines...); err != nil || source.Close() != nil {
			t.Fatalf("%q: %v", text, err)
		}
	}
}
