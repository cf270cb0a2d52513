// Counts the words of a text file.  npm run example examples/word-count.ts [FILE]
import { f, Session } from "typedset";
import { dataFile } from "./data/data-file.js";
import { anyText } from "./data/data-sets.js";

using file = dataFile(anyText);
await using session = await Session.open({ appName: "word count" });

await session.read
  .text(file.path)
  .select((c) => ({ word: f.explode(f.split(c.value, " ")) }))
  .groupBy("word")
  .count()
  .orderBy((c) => [c.count.desc(), c.word])
  .show();
