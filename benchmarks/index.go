package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/zeebo/xxh3"
)

// ensureIndex adds {index} and {fasta} to v. It keeps an earlier index if the same
// program made it from the same reference.
func (r *race) ensureIndex(m mapper, v values) error {
	dir := filepath.Join(r.folder(), "index", m.family())
	for _, word := range []string{"{length}", "{preset}", "{meth}"} {
		if strings.Contains(m.index, word) && len(v[word]) > 0 {
			dir += "-" + v[word][0]
		}
	}
	// Each mapper sees the reference through a link, since some write their index beside it.
	link := filepath.Join(dir, filepath.Base(r.fasta()))
	v["{index}"], v["{fasta}"] = []string{filepath.Join(dir, "index")}, []string{link}

	stamp, err := checksum(r.fasta(), m.program)
	if err != nil {
		return err
	}
	stampPath := filepath.Join(dir, "stamp")
	if kept, err := os.ReadFile(stampPath); err == nil && string(kept) == stamp {
		return nil
	}
	fasta, err := filepath.Abs(r.fasta())
	if err != nil {
		return err
	}
	if err := errors.Join(os.RemoveAll(dir), os.MkdirAll(dir, 0o755), os.Symlink(fasta, link)); err != nil {
		return err
	}
	took, err := measure(m.indexer(), v.fill(m.index), filepath.Join(dir, "log"))
	if err != nil {
		return err
	}
	log.Printf("%s indexed in %.1f s and %.0f MB", m.family(), took.seconds, took.peakMB)
	return os.WriteFile(stampPath, []byte(stamp), 0o644)
}

// checksum covers the files' places as well as their contents.
func checksum(paths ...string) (string, error) {
	hash := xxh3.New()
	for _, path := range paths {
		file, err := os.Open(path)
		if err != nil {
			return "", err
		}
		_, err = io.Copy(hash, file)
		if err := errors.Join(err, file.Close()); err != nil {
			return "", err
		}
	}
	return fmt.Sprintf("%x %q\n", hash.Sum64(), paths), nil
}
