-- Finds the chunks of one job that are in no live hands. It does a bounded amount
-- of work; the next sweep goes on. See Store.Sweep.

local batch = 500
local leasesEndedBy = ARGV[1] == '1' and now or 0 -- a chunk that was handed back has time 0
local sharedLosses, maxLosses = tonumber(ARGV[2]), tonumber(ARGV[3])
local lostBefore = {}
for i = 4, #ARGV, 2 do lostBefore[ARGV[i]] = ARGV[i + 1] end

local reply = {text(now), job.priority or 'normal', ''}
local function report(index, fate)
  reply[#reply + 1] = index
  reply[#reply + 1] = fate
end

-- Puts back in waiting the chunks that are nowhere, since keys were removed.
local function repair()
  local count = tonumber(job.chunks)
  if call('HLEN', results) == 0 and job.finished ~= '0' then
    for field in pairs(job) do
      if string.sub(field, 1, 6) == 'count:' then call('HDEL', head, field) end
    end
    call('HSET', head, 'finished', '0', 'verified', '0', 'old_count', '0', 'mark_count', '0')
  end
  local from = tonumber(job.repaired or '0')
  local to = math.min(from + 4 * batch, count)
  for i = from, to - 1 do
    local index = text(i)
    if call('HEXISTS', results, index) + call('HEXISTS', failures, index) == 0 and not call('ZSCORE', leases, index) then
      call('HDEL', holders, index)
      call('ZADD', waiting, 'NX', 0, index)
    end
  end
  set('repaired', text(to % count))
end

-- A suspect chunk is blamed only for a death that it met alone.
local function countLoss(index)
  local holder = call('HGET', holders, index)
  local count = tonumber(call('HGET', losses, index) or '0')
  if holder and (count < sharedLosses or string.sub(holder, -1) == '!') then
    count = call('HINCRBY', losses, index, 1)
  end
  return count
end

local function endDeadLeases()
  for _, index in ipairs(call('ZRANGEBYSCORE', leases, '-inf', leasesEndedBy, 'LIMIT', 0, batch)) do
    local count = countLoss(index)
    endLease(index)
    if count >= maxLosses then
      call('HSET', failures, index, 'its worker died ' .. text(count) .. ' times')
      report(index, 'failed')
    else
      call('ZADD', waiting, now, index)
      report(index, 'redo')
    end
  end
end

local function replaceLostTickets()
  local bound = math.max(tonumber(lostBefore[reply[2]] or '0'), 0)
  for _, index in ipairs(call('ZRANGEBYSCORE', waiting, '-inf', bound, 'LIMIT', 0, batch)) do
    call('ZADD', waiting, now, index)
    report(index, 'lost')
  end
end

if not job.outcome then
  if call('ZCARD', waiting) + call('ZCARD', leases) < outstanding() then repair() end
  endDeadLeases()
  replaceLostTickets()
end
if settle() then reply[3] = 'at rest' end
return reply
