import { f } from "typedset";
import { expect, test } from "vitest";
import { sentSql } from "../../../support/sent-sql.js";
import { sessionForFile, tuples } from "../../../support/session.js";

const session = await sessionForFile();
const USERS = 10_000;
// User u has the events u, u + USERS, u + 2 USERS and u + 3 USERS.
const events = session
  .range(4 * USERS)
  .withColumn("user", (c) => c.id.mod(USERS))
  .cache();
const users = session.range(USERS).rename({ id: "user" }).cache();
const few = users.filter((c) => c.user.between(1, 2));
const totals = events.groupBy("user").agg((c) => ({ total: f.sum(c.id) }));

async function run(table) {
  let rows;
  const sql = await sentSql(async () => (rows = await tuples(table.orderBy("user").toDF())));
  return { rows, semiJoins: sql.split("SEMI JOIN").length - 1 };
}

const TOTALS = [1, 2].map((user) => [user, 4 * user + 6 * USERS]);

test("only the groups that a join keeps are computed, whichever its side", async () => {
  expect(await run(totals.join(few, { on: "user" }))).toEqual({ rows: TOTALS, semiJoins: 1 });
  expect(await run(few.join(totals, { on: "user" }))).toEqual({ rows: TOTALS, semiJoins: 1 });
});

test("a key that the small side has twice is not totalled twice", async () => {
  const twice = session
    .range(USERS)
    .select((c) => ({ user: c.id.mod(USERS / 2) }))
    .cache()
    .filter((c) => c.user.eq(1));
  const rows = [TOTALS[0], TOTALS[0]];
  expect(await run(totals.join(twice, { on: "user" }))).toEqual({ rows, semiJoins: 1 });
});

test("only the rows that a join keeps search a large table", async () => {
  const last = events.join(events, {
    on: (a, b) => a.user.eq(b.user).and(a.id.lt(b.id)),
    how: "anti",
  });
  const rows = [1, 2].map((user) => [user, user + 3 * USERS]);
  expect(await run(last.join(few, { on: "user" }))).toEqual({ rows, semiJoins: 1 });
});

test("nothing is dropped below a step whose result depends on the other rows", async () => {
  const limited = totals.orderBy("user").limit(2);
  expect(await run(limited.join(few, { on: "user" }))).toEqual({ rows: [TOTALS[0]], semiJoins: 0 });
  const counted = totals.withColumn("total", () => f.count().over({}));
  expect(await run(counted.join(few, { on: "user" }))).toEqual({
    rows: [1, 2].map((user) => [user, USERS]),
    semiJoins: 0,
  });
  const byResult = events.groupBy("user").agg((c) => ({ least: f.min(c.id) }));
  const joined = byResult.join(few, { on: (a, b) => a.least.eq(b.user), suffix: "2" });
  expect(await run(joined)).toEqual({ rows: [1, 2].map((n) => [n, n, n]), semiJoins: 0 });
});

test("an outer join keeps all its groups", async () => {
  expect(await totals.join(few, { on: "user", how: "left" }).count()).toBe(USERS);
});
