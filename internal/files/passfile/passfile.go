// Package passfile reads the passwords, certificates and keys with which sessions log on.
package passfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"unicode"

	"github.com/fixcall/fixcall/internal/files/textfile"
)

// maxFileBytes leaves room for the passwords of a thousand sessions.
const maxFileBytes = 256 << 10

// read drops the line ends that close a file. Where asText is set, it first decodes the file.
func read(path string, asText bool) (string, error) {
	text, err := textfile.ReadFile(path, maxFileBytes)
	if err == nil && asText {
		var in io.Reader
		if in, err = textfile.Decode(bytes.NewReader(text)); err == nil {
			text, err = io.ReadAll(io.LimitReader(in, maxFileBytes))
		}
	}
	return strings.TrimRight(string(text), "\r\n"), err
}

// Verbatim takes the file's bytes as they are, as a password is hashed. With no path there is no password.
func Verbatim(path string) (string, error) {
	if path == "" {
		return "", nil
	}
	return read(path, false)
}

const maxLineBytes = 1024

// Line takes one line of text, in any Unicode form. A path that cannot be opened
// is kept out of the error, since it may be the password itself, given by mistake.
func Line(path string) (string, error) {
	text, err := read(path, true)
	if failure, ok := errors.AsType[*fs.PathError](err); ok && failure.Op == "open" {
		err = failure.Err
	}
	if err != nil {
		return "", fmt.Errorf("--password-file: %w", err)
	}
	if text == "" || len(text) > maxLineBytes || strings.ContainsFunc(text, unicode.IsControl) {
		return "", errors.New("--password-file must hold the password on one line, and nothing else")
	}
	return text, nil
}

// ByCompID takes a CompID, a space and a verbatim password from each line.
func ByCompID(path string) (map[string]string, error) {
	text, err := Verbatim(path)
	if err != nil {
		return nil, fmt.Errorf("--passwords: %w", err)
	}
	passwords := map[string]string{}
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSuffix(line, "\r")
		if compID, password, ok := strings.Cut(line, " "); ok {
			passwords[compID] = password
		} else if line != "" {
			return nil, fmt.Errorf("%s:%d: write a CompID, a space and the password", path, i+1)
		}
	}
	return passwords, nil
}
