// Package fixlog keeps a rotating log of FIX messages, a line each, with passwords masked.
package fixlog

import (
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/rs/zerolog"
	"gopkg.in/natefinch/lumberjack.v2"

	"github.com/fixcall/fixcall/internal/fix/door"
	"github.com/fixcall/fixcall/internal/wire"
)

const (
	// maxPendingBytes bounds what waits for the disk. Past it, messages are left
	// out and counted in the log, since trading must not wait for it.
	maxPendingBytes = 16 << 20
	flushDelay      = 20 * time.Millisecond
	// writeBytes is the size of a write, which must be within the least size of a file.
	writeBytes = 256 << 10
)

type entry struct {
	at     time.Time
	way    door.Direction
	compID string
	end    int // in the batch's data
}

type batch struct {
	entries []entry
	data    []byte
	dropped int
}

// Log is safe for concurrent use.
type Log struct {
	log zerolog.Logger

	mu      sync.Mutex
	pending batch

	flushing sync.Mutex // guards the rest
	file     *lumberjack.Logger
	spare    batch
	lines    []byte
}

// Open logs to path, and keeps oldFiles files of up to megabytes beside it.
func Open(path string, megabytes, oldFiles int, log zerolog.Logger) *Log {
	return &Log{
		log:  log.Sample(&zerolog.BurstSampler{Burst: 1, Period: time.Minute}),
		file: &lumberjack.Logger{Filename: path, MaxSize: megabytes, MaxBackups: oldFiles},
	}
}

// Add logs a message without waiting.
func (l *Log) Add(way door.Direction, compID string, message []byte) {
	now := time.Now()
	l.mu.Lock()
	defer l.mu.Unlock()
	b := &l.pending
	if len(b.data) > maxPendingBytes {
		b.dropped++
		return
	}
	if len(b.entries) == 0 {
		time.AfterFunc(flushDelay, func() {
			if err := l.flush(); err != nil {
				l.log.Error().Err(err).Msg("the FIX message log cannot be written")
			}
		})
	}
	b.data = append(b.data, message...)
	b.entries = append(b.entries, entry{at: now, way: way, compID: compID, end: len(b.data)})
}

func (l *Log) flush() (err error) {
	l.flushing.Lock()
	defer l.flushing.Unlock()
	l.mu.Lock()
	b := l.pending
	l.pending = l.spare
	l.mu.Unlock()

	start := 0
	for i, e := range b.entries {
		l.lines = append(wire.AppendTime(l.lines, e.at), ' ')
		l.lines = append(wire.AppendEscaped(l.lines, []byte(e.compID)), ' ')
		l.lines = append(append(l.lines, e.way...), " : "...)
		l.lines, start = append(wire.Display(l.lines, b.data[start:e.end]), '\n'), e.end
		last := i == len(b.entries)-1
		if last && b.dropped > 0 {
			l.lines = fmt.Appendf(l.lines, "%d messages are left out here: the disk could not keep up\n", b.dropped)
		}
		if last || len(l.lines) >= writeBytes {
			_, failed := l.file.Write(l.lines)
			l.lines, err = l.lines[:0], errors.Join(err, failed)
		}
	}
	l.spare = batch{entries: b.entries[:0], data: b.data[:0]}
	return err
}

// Close writes what is pending. Nothing may be added afterwards.
func (l *Log) Close() error { return errors.Join(l.flush(), l.file.Close()) }
