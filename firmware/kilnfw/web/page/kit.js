// The Kit tab: the token, the clock, entries that wait, and the logs.

const phoneNow = () => Math.round(Date.now() / 1000);
const fullDate = (seconds) => `${new Date(1000 * seconds).toDateString().slice(4)}, ${timeOfDay(seconds)}`;

async function setClock() {
  const { kept } = await command("set_clock", { unix_s: phoneNow() });
  say(kept ? "The clock is set." : "The clock is set, but no clock chip will keep it through a power cut.");
}

function clockText() {
  const ahead = kitNow() - phoneNow();
  const gap = Math.abs(ahead) > 86400 ? counted(Math.round(Math.abs(ahead) / 86400), "day") : duration(Math.abs(ahead));
  if (!link.status.clock_set) return "The kit's clock is not set.";
  const comparison = Math.abs(ahead) < 3 ? "as on this phone" : `${gap} ${ahead > 0 ? "ahead of" : "behind"} this phone`;
  return `${fullDate(kitNow())}: ${comparison}.`;
}

function tokenForm() {
  const input = el("input", { name: "token", autocomplete: "off", autocapitalize: "none", spellcheck: "false" });
  const unlock = button("Unlock", async () => {
    await useToken(input.value);
    input.value = "";
    say("Unlocked.");
    deliverAll();
  }, "primary");
  return form([el("p", {}, "Press NEXT on the kit until it shows its token."), labelled("Token", "", input)], unlock);
}

function waitingItem({ id, kind, details, sheet, unixS, refusal }) {
  const words = kind === "feeding" ? describeFeeding(details) : Object.values(details).filter(Boolean).join(": ");
  const discard = async () => {
    if (await confirmed(`Discard “${words}”? The kit has not stored it.`, "Yes, discard it")) memory.remove(outboxKey(id));
  };
  const state = stateLine({ refusal, state: refusal ? "wrong" : "waiting" });
  const text = el("div", {}, `${timeOfDay(unixS)}, run ${sheet}, ${kind}\n`, el("b", { dir: "auto" }, words), state);
  return el("li", { class: "item" }, text, refusal && button("Discard", discard));
}

let logs = [];
async function readLogs() {
  let found = [];
  for (let more = true; more; ) {
    const page = await request(`/api/files?after=${found.length ? found[found.length - 1].name : ""}`);
    found = found.concat(page.files);
    more = page.more;
  }
  logs = found.reverse();
}

function logLink({ name, size, growing }) {
  const details = `${Math.ceil(size / 1000)} kB${growing ? ", still growing" : ""}`;
  return el("a", { class: "download", href: `/logs/${name}`, download: name }, name, el("small", {}, details));
}

function kitTab() {
  const askToSet = async () => {
    if (await confirmed(`Is it now ${fullDate(phoneNow())}?`, "Yes, set the clock")) await setClock();
  };
  const about = () => {
    const { kit, firmware, medium, hours_left: hours } = link.status;
    return `${kit}, firmware ${firmware}. ${medium ? `Room for ${Math.floor(hours)} h on its ${medium}.` : "No room for a log."}`;
  };
  return [
    shownWhile(() => !hasToken(), tokenForm()),
    shownWhile(() => waitingEntries().length, el("div", {}, el("h2", {}, "Waiting on this phone"), liveList(el("ul", {}), waitingEntries, waitingItem))),
    el("h2", {}, "Clock"),
    liveText("p", {}, clockText),
    enabledWhile(() => link.online, button("Set the clock from this phone", askToSet)),
    el("h2", {}, "Logs"),
    liveText("p", {}, () => (logs.length ? "Tap to download. A run may have several parts: take them all." : link.online ? "None found." : "Come into range to see them.")),
    liveList(el("div", {}), () => logs, logLink),
    liveText("p", {}, about),
  ];
}
