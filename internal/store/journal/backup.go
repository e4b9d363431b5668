package journal

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// The label is among the journal's files, so that a copy of them has it too.
func (d Directory) label() string { return filepath.Join(d.live(), "BACKUP") }

// LabelBackup keeps the folder's journal from being served as if it were the latest.
func (d Directory) LabelBackup() error {
	return os.WriteFile(d.label(), []byte("This is a backup. To serve from it, run: fixcall journal restore FOLDER\n"), 0o600)
}

// CheckServable refuses a folder that is labelled as a backup.
func (d Directory) CheckServable() error {
	_, err := os.Stat(d.label())
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err == nil {
		err = fmt.Errorf("%s holds a backup, which knows nothing of later trades and would give out their ids again; see fixcall journal restore --help", d)
	}
	return err
}

// Amend lets change write to the folder's journal, even if it is a backup, which it then no longer is.
func (s *Files) Amend(change func(Store) error) error {
	if err := change(amending{s}); err != nil {
		return err
	}
	return errors.Join(os.RemoveAll(s.dir.label()), syncFolder(s.dir.live()))
}

// amending is a store that heeds no label, and that its user cannot close.
type amending struct{ *Files }

func (a amending) Load(visit func(Block) error) (Position, error) { return a.load(visit) }

func (amending) Close() error { return nil }
