package store

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/redis/go-redis/v9"
)

// A Decided is a chunk that has its results.
type Decided struct {
	Input, Results []byte
}

// A read ends after so many chunks or bytes, which bounds memory and Redis's pause.
const (
	maxReadChunks = 128
	maxReadBytes  = 512 << 10
)

var readScript = jobScript(`
local token, from, skipGaps, maxChunks, maxBytes = unpack(ARGV)
if job.token ~= token then return redis.error_reply('NOJOB replaced') end
local reply, bytes, at = {''}, 0, tonumber(from)
local stop = math.min(at + tonumber(maxChunks), tonumber(job.chunks))
while at < stop and bytes < tonumber(maxBytes) do
  local index = text(at)
  local result = call('HGET', results, index)
  if result then
    reply[#reply + 1] = index
    reply[#reply + 1] = call('HGET', chunks, index) or ''
    reply[#reply + 1] = result
    bytes = bytes + #result + call('HSTRLEN', inputs, index)
  elseif skipGaps ~= '1' then
    break
  end
  at = at + 1
end
reply[1] = text(at)
return reply`)

var errChanged = errors.New("a chunk changed while it was read")

// Read returns some decided chunks from index from on, and the index to go on from.
// It stops at a chunk that has no results, unless skipGaps is set.
func (s *Store) Read(ctx context.Context, job Job, from int64, skipGaps bool) ([]Decided, int64, error) {
	for {
		reply, err := s.run(ctx, readScript, job.ID, job.token, from, skipGaps, maxReadChunks, maxReadBytes)
		if err != nil {
			return nil, from, err
		}
		chunks, err := s.joinInputs(ctx, job.ID, slices.Collect(slices.Chunk(reply[1:], 3)))
		if errors.Is(err, errChanged) {
			continue
		}
		next, parseErr := strconv.ParseInt(reply[0], 10, 64)
		if err := errors.Join(err, parseErr); err != nil {
			return nil, from, jobError(job.ID, err)
		}
		return chunks, next, nil
	}
}

// joinInputs fetches the input for each row of index, description and results.
// It then reads the description again, for proof that the two belong together.
func (s *Store) joinInputs(ctx context.Context, id string, rows [][]string) ([]Decided, error) {
	inputs, descriptions := make([]*redis.StringCmd, len(rows)), make([]*redis.StringCmd, len(rows))
	pipe := s.redis.Pipeline()
	for i, row := range rows {
		inputs[i] = pipe.HGet(ctx, s.partKey(id, "inputs"), row[0])
		descriptions[i] = pipe.HGet(ctx, s.partKey(id, "chunks"), row[0])
	}
	if _, err := pipe.Exec(ctx); err != nil && !errors.Is(err, redis.Nil) {
		return nil, explain(err)
	}
	chunks := make([]Decided, len(rows))
	for i, row := range rows {
		if descriptions[i].Val() != row[1] {
			return nil, errChanged
		}
		input, err := inputs[i].Bytes()
		if err != nil {
			return nil, errInputGone
		}
		chunks[i] = Decided{Input: input, Results: []byte(row[2])}
	}
	return chunks, nil
}
