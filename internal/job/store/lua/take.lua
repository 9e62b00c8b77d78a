-- Leases a waiting span to a claim. A repeat by the same claim gets the same reply.
--
-- Keys: those of the job (prelude.lua).
-- Arguments: the span's name; the claim; the lease in milliseconds; the losses that
-- make a span a suspect; the most bytes of input to put in the reply.
-- Reply: nothing if the span is not to be had. Otherwise the job's token, format, options,
-- priority, source, keep and window; ticketed; extent; suspect, if it is one; size, of the input; input, if that is small.

local name, claim, leaseTime, sharedLosses, maxInput = unpack(ARGV)
forgetEvicted()
if not holds(name, claim) then
  if job.outcome or call('ZREM', waiting, name) == 0 then return reply end
  if job.paused then
    awaitTicket(name)
    return reply
  end
  call('HSET', holders, name, claim)
end
call('ZADD', leases, now + tonumber(leaseTime), name)
if not job.started then
  set('started', text(now))
  restartRate()
end
for _, field in ipairs({'token', 'format', 'options', 'priority', 'source', 'keep', 'window'}) do say(field, job[field] or '') end
say('ticketed', text(call('ZCOUNT', waiting, TICKETED, '+inf')))
say('extent', extentOf(name) or '')
if number(call('HGET', losses, name)) >= tonumber(sharedLosses) then say('suspect', '1') end
local size = call('HSTRLEN', inputs, partOf(name))
say('size', text(size))
if size > 0 and size <= tonumber(maxInput) then say('input', call('HGET', inputs, partOf(name))) end
