import { Session } from "typedset";
import { expect, it } from "vitest";

it("reads a time with an offset as an instant, or as the local time that it shows", async () => {
  const cases = [
    ["2024-01-31 08:30:00+00", "2024-01-31T08:30:00Z", "2024-01-31T08:30:00Z"],
    ["2024-01-31T08:30:00.25-00:30", "2024-01-31T09:00:00.25Z", "2024-01-31T08:30:00.25Z"],
    ["1000-01-01 00:00:00+15:59", "0999-12-31T08:01:00Z", "1000-01-01T00:00:00Z"],
    ["2024-01-31 08:30:00-18:00", "2024-02-01T02:30:00Z", "2024-01-31T08:30:00Z"],
    ["2024-01-31 08:30:00+19", null, null],
    ["2023-02-29 08:30:00+01", null, null],
  ];
  await using session = await Session.open({ timeZone: "Europe/Oslo" });
  const values = cases.map(([text]) => `('${text}')`).join(", ");
  const casts = "try_cast(t AS TIMESTAMP), try_cast(t AS TIMESTAMP_NTZ)";
  const rows = await session.sql(`SELECT ${casts} FROM VALUES ${values} AS texts(t)`).collect();
  expect(rows.map((row) => [row.get(0), row.get(1)])).toEqual(
    cases.map(([, ...times]) => times.map((time) => time && new Date(time))),
  );
});
