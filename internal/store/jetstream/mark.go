package jetstream

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/store/journal"
)

const restoreAdvice = "bring back the servers' stores if you can, and otherwise see fixcall journal restore --help"

// highWater is the last block that this machine knows the stream to have held. It is stored little-endian, and then its checksum.
type highWater struct {
	Block journal.Position
	// Checksum is that of the block's last piece, which tells the journal from any other.
	Checksum uint32
	// Seen is when the block was written or read, in nanoseconds since 1970. It is zero before the first.
	Seen int64
}

// mark keeps the high water in a file, since NATS cannot be the witness of its own losses.
// Each rise is written before its block is acknowledged, and synced within a second.
type mark struct {
	highWater
	file    *os.File
	log     zerolog.Logger
	risen   chan struct{}
	closing chan struct{}
	closed  sync.Once
	syncing sync.WaitGroup
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func checksum(data []byte) uint32 { return crc32.Checksum(data, castagnoli) }

func openMark(folder, stream string, log zerolog.Logger) (*mark, error) {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, fmt.Errorf("making the data folder: %w", err)
	}
	file, err := os.OpenFile(filepath.Join(folder, stream+".mark"), os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, fmt.Errorf("opening the stream's high-water mark: %w", err)
	}
	m := &mark{file: file, log: log.Sample(&zerolog.BurstSampler{Burst: 1, Period: time.Minute}), risen: make(chan struct{}, 1), closing: make(chan struct{})}
	data, err := io.ReadAll(io.LimitReader(file, 1<<10))
	if _, short := binary.Decode(data, binary.LittleEndian, &m.highWater); err == nil && len(data) > 0 && (short != nil || string(data) != string(m.encode())) {
		err = fmt.Errorf("%s is damaged, so it cannot be told whether stream %s is whole; remove the file once you know that it is", file.Name(), stream)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	m.syncing.Go(m.keepSynced)
	return m, nil
}

func (h *highWater) encode() []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, h) // its size is fixed
	return binary.LittleEndian.AppendUint32(data, checksum(data))
}

// raise notes a piece that the stream has committed. An empty block is no loss, and is the same in any journal.
func (m *mark) raise(p *piece) {
	if m == nil || !p.completes() || p.Offset == 0 && journal.Block(p.data).Empty() || m.Seen != 0 && p.Block <= m.Block {
		return
	}
	m.highWater = highWater{Block: p.Block, Checksum: checksum(p.data), Seen: time.Now().UnixNano()}
	_, err := m.file.WriteAt(m.encode(), 0)
	m.complain(err)
	select {
	case m.risen <- struct{}{}:
	default:
	}
}

// complain does not stop the venue: the stream has the block, and an older mark is still true.
func (m *mark) complain(err error) {
	if err != nil {
		m.log.Error().Err(err).Msg("the high-water mark cannot be saved, so a start might not notice that the stream has lost messages")
	}
}

func (m *mark) keepSynced() {
	for open := true; open; {
		select {
		case <-m.risen:
			select {
			case <-time.After(time.Second):
			case <-m.closing:
			}
		case _, open = <-m.closing:
		}
		m.complain(m.file.Sync())
	}
	m.complain(m.file.Close())
}

func (m *mark) close() {
	m.closed.Do(func() { close(m.closing) })
	m.syncing.Wait()
}

// checkMark refuses a stream that lacks the block of the mark, unless an operator has restored it since.
func (r *remote) checkMark(ctx context.Context) error {
	m := r.mark
	if m.Seen == 0 {
		return nil
	}
	loss, err := r.lossOf(ctx, m.highWater)
	if err != nil || loss == "" {
		return err
	}
	restored, err := r.lastRestore(ctx)
	if err != nil {
		return err
	}
	if seen := time.Unix(0, m.Seen); !restored.After(seen) {
		return fmt.Errorf("stream %s %s: at %s this machine saw it reach position %d, as %s records. To serve it would undo acknowledged trades; %s",
			r.Name, loss, seen.Format(time.RFC3339), m.Block, m.file.Name(), restoreAdvice)
	}
	r.log.Warn().Time("restored", restored).Msg("the journal has been restored since this machine last saw it")
	m.highWater = highWater{}
	return nil
}

// lossOf says how the stream differs from the one that reached a high water, or nothing if it does not.
func (r *remote) lossOf(ctx context.Context, h highWater) (string, error) {
	state, err := r.state(ctx)
	if err != nil || state.Msgs == 0 {
		return "is empty", err
	}
	first, err := r.window(ctx, state.FirstSeq)
	if err != nil {
		return "", err
	}
	if first[0].Block > h.Block {
		r.log.Warn().Msg("the stream has been trimmed past this machine's high-water mark, so it cannot be told to be the same journal")
		return "", nil
	}
	switch p, err := r.locate(ctx, h.Block, state.LastSeq); {
	case errors.Is(err, journal.ErrGone):
		return "has come back shorter", nil
	case err == nil && (p.Block != h.Block || checksum(p.data) != h.Checksum):
		return "holds another journal", nil
	default:
		return "", err
	}
}
