package lanesheet

import (
	"strings"
	"testing"

	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/bgzf"
)

func TestALaneOfBAMKeepsWhatItsGroupsAgreeOn(t *testing.T) {
	among(t)
	const header = "@RG\tID:a\tSM:x\tPL:ONT\tPU:one\tCN:there\tDS:model=sup\tDT:soon\n@RG\tID:b\tSM:y\tPL:ONT\tPU:two\n"
	write(t, "reads.ubam", string(new(bgzf.Encoder).AppendBlocks(nil, bam.AppendHeader(nil, []byte(header), 0)))+bgzf.EndBlock)
	sheet := mustRead(t, write(t, "sheet.csv", "sample,reads,RGCN\ns,reads.ubam,here"), "")
	if got, want := sheet.Lanes[0].ReadGroup, "@RG\tID:s\tSM:s\tLB:s\tPL:ONT\tCN:here\tDS:model=sup"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if len(sheet.Warnings) != 1 || !strings.Contains(sheet.Warnings[0], "SM:x and SM:y, which become one") {
		t.Errorf("the warnings are %q", sheet.Warnings)
	}
}
