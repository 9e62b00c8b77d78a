package store

import (
	"context"
	"strconv"
)

// A Decided is a chunk that has its results.
type Decided struct {
	Input, Results []byte
}

// A read ends after so many chunks or bytes, which bounds memory and Redis's pause.
const (
	maxReadChunks = 128
	maxReadBytes  = 256 << 10
)

var readScript = jobScript(`
local token, from, skipGaps, maxChunks, maxBytes = unpack(ARGV)
if job.token ~= token then return redis.error_reply('NOJOB replaced') end
local reply, bytes, index = {''}, 0, tonumber(from)
local stop = math.min(index + tonumber(maxChunks), tonumber(job.chunks))
while index < stop and bytes < tonumber(maxBytes) do
  local result = call('HGET', results, text(index))
  if result then
    local input = call('HGET', inputs, text(index)) or ''
    reply[#reply + 1] = input
    reply[#reply + 1] = result
    bytes = bytes + #input + #result
  elseif skipGaps ~= '1' then
    break
  end
  index = index + 1
end
reply[1] = text(index)
return reply`)

// Read returns some decided chunks from index from on, and the index to go on from.
// It stops at a chunk that has no results, unless skipGaps is set.
func (s *Store) Read(ctx context.Context, job Job, from int64, skipGaps bool) (chunks []Decided, next int64, err error) {
	reply, err := s.run(ctx, readScript, job.ID, job.token, from, skipGaps, maxReadChunks, maxReadBytes)
	if err != nil {
		return nil, from, err
	}
	if next, err = strconv.ParseInt(reply[0], 10, 64); err != nil {
		return nil, from, jobError(job.ID, err)
	}
	for blobs := reply[1:]; len(blobs) > 0; blobs = blobs[2:] {
		chunks = append(chunks, Decided{Input: []byte(blobs[0]), Results: []byte(blobs[1])})
	}
	return chunks, next, nil
}
