package b3file

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/files/workbook"
)

// The limits are on one file, with all that is nested in it.
const (
	// maxNesting is how many archives may lie one inside another. B3 uses two.
	maxNesting = 3
	maxMembers = 100
	maxBytes   = 2 << 30
)

// unpacker gives read the decoded content of a file or, if that is an archive, of each
// file in it. They come in order of name, which for B3's reports is order of time.
type unpacker struct {
	read    func(*bufio.Reader) error
	meter   textfile.Meter
	members int
}

func readFile(path string, read func(*bufio.Reader) error) error {
	return textfile.Read(os.Open, path, func(file *os.File) error {
		u := unpacker{read: read, meter: textfile.Meter{Limit: maxBytes}}
		return u.unpack(u.meter.Packed(file), maxNesting)
	})
}

func (u *unpacker) unpack(r io.Reader, nesting int) error {
	decoded, err := textfile.Decode(r)
	if err != nil {
		return err
	}
	in := bufio.NewReader(u.meter.Unpacked(decoded))
	if !textfile.IsArchive(decoded) {
		return u.read(in)
	}
	archive, err := textfile.ReadArchive(in)
	switch {
	case err != nil:
		return err
	case workbook.Is(archive):
		if err := u.meter.Add(archive.Unpacked); err != nil {
			return err
		}
		return u.read(bufio.NewReader(bytes.NewReader(archive.Content)))
	case nesting == 0:
		return fmt.Errorf("archives are nested more than %d deep", maxNesting)
	}
	return u.unpackEach(archive.File, nesting-1)
}

func (u *unpacker) unpackEach(members []*zip.File, nesting int) error {
	members = slices.DeleteFunc(members, func(f *zip.File) bool {
		return f.FileInfo().IsDir() || strings.HasPrefix(path.Base(f.Name), ".") // macOS adds hidden files
	})
	if len(members) == 0 {
		return errors.New("the archive is empty, as B3's is for a day with no report")
	}
	if u.members += len(members); u.members > maxMembers {
		return fmt.Errorf("the archives hold over %d files, which is the limit", maxMembers)
	}
	slices.SortStableFunc(members, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	for _, member := range members {
		content, err := member.Open()
		if err == nil {
			err = errors.Join(u.unpack(content, nesting), content.Close())
		}
		if err != nil {
			return fmt.Errorf("%s: %w", textfile.Printable(member.Name), err)
		}
	}
	return nil
}
