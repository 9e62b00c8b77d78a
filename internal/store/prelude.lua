-- Starts every script on a job.
--
-- Each stored chunk is in exactly one of waiting, leases, results and failures,
-- until the job is cancelled.
--
-- A full Redis refuses a script only at its first write, and only if that may
-- take memory. So a script runs whole or not at all, and its first write decides.

local head, chunks, inputs, results, waiting, leases, holders, losses, failures, submitters = unpack(KEYS)
local call = redis.call

local job = {}
local stored = call('HGETALL', head)
for i = 1, #stored, 2 do job[stored[i]] = stored[i + 1] end
if #stored > 0 and job.format ~= '1' then
  return redis.error_reply('FORMAT ' .. string.sub(job.format or 'none', 1, 20))
end

local clock = call('TIME')
local now = tonumber(clock[1]) * 1000 + math.floor(tonumber(clock[2]) / 1000)

local function text(number) return string.format('%d', number) end

local function set(field, value)
  call('HSET', head, field, value)
  job[field] = value
end

local function unset(field)
  call('HDEL', head, field)
  job[field] = nil
end

-- Lets the script run though Redis is full. For what must not fail, and is small.
local function evenIfFull() call('HDEL', head, '') end

local function state()
  if job.outcome then return job.outcome end
  if job.sealed then return job.started and 'running' or 'queued' end
  return call('ZCOUNT', submitters, now, '+inf') > 0 and 'submitting' or 'interrupted'
end

local function outstanding()
  return tonumber(job.chunks) - call('HLEN', results) - call('HLEN', failures)
end

-- Ends the job if nothing is left to do, and starts or stops the retention of
-- all its keys. Returns whether the job is at rest.
local function settle()
  if job.sealed and not job.outcome and outstanding() == 0 then
    set('outcome', call('HLEN', failures) > 0 and 'failed' or 'done')
    set('ended', text(now))
  end
  local atRest = job.outcome ~= nil or (state() == 'interrupted' and outstanding() == 0)
  if atRest and job.retention ~= '0' then
    set('expires', job.expires or text(now + tonumber(job.retention)))
    for _, key in ipairs(KEYS) do call('PEXPIREAT', key, job.expires) end
  elseif job.expires then
    unset('expires')
    for _, key in ipairs(KEYS) do call('PERSIST', key) end
  end
  return atRest
end

-- Returns whether claim holds the chunk. A "!" marks a claim that runs alone.
local function holds(index, claim)
  local holder = call('HGET', holders, index)
  return holder == claim or holder == claim .. '!'
end

local function endLease(index)
  call('ZREM', leases, index)
  call('HDEL', holders, index)
end

