package b3file

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/internal/files/textfile"
)

const (
	// maxNesting is how many archives may lie one inside another. B3 uses two.
	maxNesting = 3
	// maxArchiveBytes bounds an archive, which is held in memory, still
	// compressed, because its index is at its end. What it holds is streamed.
	maxArchiveBytes = 256 << 20
)

// unpack gives read the decoded content of r or, if that is an archive, of each
// file in it. They come in order of name, which for B3's reports is order of time.
func unpack(r io.Reader, nesting int, read func(io.Reader) error) error {
	in, err := textfile.Decode(r)
	if err != nil {
		return err
	}
	if !textfile.StartsWith(in, "PK\x03\x04") && !textfile.StartsWith(in, "PK\x05\x06") {
		return read(in)
	}
	if nesting == 0 {
		return fmt.Errorf("archives are nested more than %d deep", maxNesting)
	}
	members, err := listArchive(in)
	if err != nil {
		return err
	}
	for _, member := range members {
		content, err := member.Open()
		if err == nil {
			err = errors.Join(unpack(content, nesting-1, read), content.Close())
		}
		if err != nil {
			return fmt.Errorf("%s: %w", textfile.Printable(member.Name), err)
		}
	}
	return nil
}

func listArchive(r io.Reader) ([]*zip.File, error) {
	content, err := io.ReadAll(io.LimitReader(r, maxArchiveBytes+1))
	if err != nil {
		return nil, err
	}
	if len(content) > maxArchiveBytes {
		return nil, fmt.Errorf("the archive is over %d MiB; extract it first", maxArchiveBytes>>20)
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, fmt.Errorf("the archive is cut short or damaged: %w", err)
	}
	members := slices.DeleteFunc(archive.File, func(f *zip.File) bool {
		return f.FileInfo().IsDir() || strings.HasPrefix(path.Base(f.Name), ".") // macOS adds hidden files
	})
	switch {
	case len(members) == 0:
		return nil, errors.New("the archive is empty, as B3's is for a day with no report")
	case slices.ContainsFunc(members, func(f *zip.File) bool { return f.Name == "[Content_Types].xml" }):
		return nil, errors.New("this is a workbook; save it as CSV")
	}
	slices.SortStableFunc(members, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	return members, nil
}
