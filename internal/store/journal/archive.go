package journal

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/fixcall/fixcall/spec"
)

// SaveSnapshot implements [Store]. It keeps the snapshot before this one too, moves
// the files of earlier days to the archive, and removes the days that are past Retain.
func (s *Files) SaveSnapshot(state *Snapshot) error {
	const kept = 2
	snapshot := s.dir.fileFor(beginBlock(nil, state.Cut, state.Day), snapshotSuffix)
	if err := s.create(snapshot.path, state.writeTo); err != nil {
		return err
	}
	snapshots, err := s.dir.list(snapshotSuffix)
	for ; len(snapshots) > kept; snapshots = snapshots[1:] {
		err = errors.Join(err, os.Remove(snapshots[0].path))
	}
	if err = errors.Join(err, s.archiveBefore(snapshot)); err != nil || s.Retain == 0 || len(snapshots) < kept {
		return err
	}
	if err := s.prune(spec.DateOf(state.Day.At(0).Add(-s.Retain)), snapshots[0].position, state.Need); err != nil {
		s.log.Warn().Err(err).Msg("an old archive was not removed; the next snapshot will try again")
	}
	return nil
}

func (s *Files) archiveBefore(snapshot file) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closeReader()
	for i, segment := range s.segments {
		if segment.day >= snapshot.day || segment.position >= snapshot.position || filepath.Dir(segment.path) != s.dir.live() {
			continue
		}
		folder := filepath.Join(s.dir.archive(), segment.day)
		path := filepath.Join(folder, filepath.Base(segment.path))
		if err := os.MkdirAll(folder, 0o700); err != nil {
			return err
		}
		if err := os.Rename(segment.path, path); err != nil {
			return err
		}
		s.segments[i].path = path
	}
	return nil
}

// prune removes whole days, oldest first, so that what is left has no hole. A day goes only if
// the next had begun by the horizon, and neither a replay from a position nor a session needs it.
func (s *Files) prune(horizon spec.Date, replayFrom Position, need Need) error {
	for {
		day, next := s.oldestDay()
		switch {
		case len(day) == 0 || next.day > horizon.String() || next.position > replayFrom:
			return nil
		case next.position > need.From:
			s.log.Warn().Str("day", day[0].day).Str("session", need.Session).Msg("an archive is kept past journal.retain, for reports that a session has not shown to have read")
			return nil
		}
		for _, segment := range day {
			if err := os.Remove(segment.path); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
		_ = os.Remove(filepath.Join(s.dir.archive(), day[0].day)) // it stays if the operator has put anything in it
		s.mu.Lock()
		s.segments = s.segments[len(day):]
		s.closeReader()
		s.mu.Unlock()
		s.log.Info().Str("day", day[0].day).Msg("removed an archive that was past journal.retain")
	}
}

// oldestDay returns the first day's segments and the one after them, unless it is the only day.
func (s *Files) oldestDay() (day []file, next file) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for i, segment := range s.segments {
		if segment.day != s.segments[0].day {
			return s.segments[:i], segment
		}
	}
	return nil, file{}
}
