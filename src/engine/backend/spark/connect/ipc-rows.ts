import { MessageReader } from "apache-arrow";

/** Counts the rows of an Arrow IPC stream from its headers. Gives nothing if it is cut short. */
export function rowsIn(ipc: Uint8Array): number | undefined {
  let rows = 0;
  try {
    const reader = new MessageReader(ipc);
    for (const message of reader) {
      reader.readMessageBody(message.bodyLength);
      if (message.isRecordBatch()) rows += message.header().length;
    }
  } catch {
    return undefined;
  }
  return rows;
}
