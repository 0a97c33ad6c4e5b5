// Entries wait here, on the phone, until the kit has stored them. Each has an id, so it can safely be sent again.

const RETRY_REFUSED_MS = 15000;
const AT_ONCE_MS = 1000;
const outboxKey = (id) => kitKey(`outbox.${id}`);

function waitingEntries() {
  const items = memory.keys(outboxKey("")).map((key) => memory.get(key));
  return items.filter(Boolean).sort((one, other) => one.order - other.order);
}

function enqueue(kind, details, sheet, secondsAgo) {
  const { status } = link;
  const waiting = waitingEntries();
  const id = Array.from(crypto.getRandomValues(new Uint8Array(6)), (byte) => byte.toString(16).padStart(2, "0")).join("");
  memory.set(outboxKey(id), {
    id, kind, details, sheet,
    order: Math.max(0, ...waiting.map((item) => item.order)) + 1,
    unixS: kitNow() - secondsAgo,
    madeMs: Date.now() - 1000 * secondsAgo,
    run: status.logging ? status.run : null,
    startedUnixS: status.started_unix_s,
  });
  // Otherwise a retry could bring back what this entry replaces.
  const isReplaced = (item) => item.id === details.entry_id || (details.key && item.details.key === details.key);
  for (const item of waiting.filter((item) => item.refusal && item.sheet === sheet && isReplaced(item))) {
    if (!(details.key in REPEATED)) memory.remove(outboxKey(item.id));
  }
  deliverAll();
}

function delivery(item) {
  const { status } = link;
  // If the kit's clock was set meanwhile, the run's start has moved by the same step.
  const unixS = item.unixS + (item.run === status.run ? status.started_unix_s - item.startedUnixS : 0);
  // A run that began while this phone was out of range gets the feedings and notes made since.
  const isSinceNewRun = ["feeding", "note"].includes(item.kind) && item.sheet < status.sheet && unixS >= status.started_unix_s;
  const sent = { ...item.details, id: item.id, sheet: isSinceNewRun ? status.sheet : item.sheet };
  return item.wasTried || Math.abs(Date.now() - item.madeMs) > AT_ONCE_MS ? { ...sent, unix_s: unixS } : sent;
}

let isDelivering = false;
async function deliverAll() {
  if (isDelivering) return;
  isDelivering = true;
  const isDue = (item) => !item.refusal || Math.abs(Date.now() - item.refusedMs) > RETRY_REFUSED_MS;
  try {
    let item;
    while (link.online && hasToken() && (item = waitingEntries().find(isDue))) await deliver(item);
  } catch (error) {
    // Out of range. The next status that arrives starts this again.
  }
  for (const item of waitingEntries().filter((item) => !item.wasTried)) memory.set(outboxKey(item.id), { ...item, wasTried: true });
  isDelivering = false;
  refresh();
}

async function deliver(item) {
  const sent = delivery(item);
  try {
    await post(item.kind, sent);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (memory.get(outboxKey(item.id))) memory.set(outboxKey(item.id), { ...item, refusal: error.message, refusedMs: Date.now() });
    return;
  }
  if (sent.sheet === sheetNumber()) await readEntries();
  if (sent.sheet !== item.sheet) redirectWithdrawal(item.id, sent.sheet);
  memory.remove(outboxKey(item.id));
}

function redirectWithdrawal(id, sheet) {
  const withdrawal = waitingEntries().find((item) => item.details.entry_id === id);
  if (withdrawal) memory.set(outboxKey(withdrawal.id), { ...withdrawal, sheet });
}
