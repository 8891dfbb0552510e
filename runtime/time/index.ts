// Local time. Nothing here uses Date's local methods: they have one zone for the whole process, where each task needs
// its own, and they take a `TZ` that they do not understand as UTC.

export { currentZone } from "./zones/current.ts";
export { findZone } from "./zones/find.ts";
export { timeField, zoneOffset } from "./format.ts";
export { instantOf, localTime, type LocalTime, type Zone } from "./zones/zone.ts";
