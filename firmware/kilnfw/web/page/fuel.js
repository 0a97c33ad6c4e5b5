// The Fuel tab, for whoever weighs each feeding.

const USUAL_FUELS = ["coal", "wood", "sawdust"];
const FEEDING_MASS = { label: "Mass", unit: "kg", low: 0.01, high: 100000 };
const MINUTES_AGO = { label: "Minutes ago", unit: "", low: 0, high: 1440 };

function describeFeeding({ fuel, mass_kg: mass }) {
  return [typeof mass === "number" ? `${Number(mass.toPrecision(6))} kg` : "Not weighed", fuel].filter(Boolean).join(" ");
}

function fuelTotals() {
  const totals = new Map();
  for (const { fuel, mass_kg: mass } of entriesOfKind("feeding").filter((feeding) => feeding.mass_kg)) {
    totals.set(fuel, (totals.get(fuel) || 0) + mass);
  }
  return [...totals].map(([fuel, mass]) => describeFeeding({ fuel, mass_kg: mass }));
}

function fuelTab() {
  const fuel = textInput("fuel", 60);
  const mass = numberInput("mass", FEEDING_MASS);
  const ago = numberInput("minutes_ago", MINUTES_AGO);
  fuel.value = memory.get(kitKey("fuel")) || "";
  ago.placeholder = "0";
  const add = button("Record the feeding", () => {
    const feeding = { fuel: wholeCharacters(fuel.value), mass_kg: parseNumber(mass.value, FEEDING_MASS) };
    if (!feeding.fuel) throw new Error("Choose the fuel, or type its name.");
    record("feeding", feeding, Math.round(60 * parseNumber(ago.value.trim() || "0", MINUTES_AGO)));
    memory.set(kitKey("fuel"), feeding.fuel);
    mass.value = ago.value = "";
    say(`Recorded ${describeFeeding(feeding)}.`);
  }, "primary");
  const names = () => [...new Set([...entriesOfKind("feeding").map((feeding) => feeding.fuel), ...USUAL_FUELS])].filter(Boolean);
  const chips = liveList(el("div", { class: "chips" }), names, (name) => button(name, () => (fuel.value = name)));
  const inOrder = () => entriesOfKind("feeding").sort((one, other) => one.unixS - other.unixS);
  return [forChosenSheet(
    form([chips, labelled("Fuel", "", fuel), row(labelled("Mass", "kg", mass), labelled(MINUTES_AGO.label, "", ago))], add),
    shownWhile(() => link.online && !isInPhase("test"), el("p", {}, "Only fuel fed during the test counts towards its results.")),
    liveText("h2", {}, () => counted(entriesOfKind("feeding").length, "feeding")),
    liveText("p", {}, () => fuelTotals().join("; ")),
    entryList(inOrder, describeFeeding))];
}
