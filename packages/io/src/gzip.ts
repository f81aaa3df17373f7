import { availableParallelism } from "node:os";
import { promisify } from "node:util";
import zlib from "node:zlib";
import { Blocks } from "./blocks.js";
import { type Channel, ignore } from "./channel.js";

const BLOCK_BYTES = 1 << 20;
const WINDOW_BYTES = 32 << 10;
/** Magic number, deflate, no flags, no time, no hints, unknown system (RFC 1952). */
const HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];

const deflate = promisify(zlib.deflateRaw);

/**
 * Deflates several blocks at once on Node's thread pool. Each starts from its predecessor's last
 * window and ends on a byte boundary, so together they are one ordinary gzip member.
 */
export function gzipChannel(next: Channel): Channel {
  const parallel = Math.min(availableParallelism() + 1, 4);
  const blocks = new Blocks(BLOCK_BYTES);
  const deflating: Promise<Uint8Array>[] = [Promise.resolve(Uint8Array.from(HEADER))];
  let dictionary: Buffer | undefined;
  let checksum = 0;
  let size = 0;
  let aborted = false;

  function start(block: Buffer, finishFlush: number): void {
    // Room for the whole result, or zlib would come back to this thread for every 16 KiB.
    const chunkSize = block.length + (block.length >> 3) + 1024;
    const deflated = deflate(block, { dictionary, finishFlush, chunkSize });
    deflated.catch(ignore);
    deflating.push(deflated);
    dictionary = block.subarray(-WINDOW_BYTES);
    checksum = crc32(block, checksum);
    size += block.length;
  }

  async function passOn(keep: number): Promise<void> {
    for (const deflated of deflating.splice(0, Math.max(0, deflating.length - keep))) {
      const bytes = await deflated;
      if (!aborted) await next.write([bytes]);
    }
  }

  return {
    async write(chunks) {
      for (const block of blocks.add(chunks)) {
        if (aborted) return;
        start(block, zlib.constants.Z_SYNC_FLUSH);
        await passOn(parallel - 1);
      }
    },
    async commit() {
      start(blocks.rest(), zlib.constants.Z_FINISH);
      const trailer = Buffer.alloc(8);
      trailer.writeUInt32LE(checksum, 0);
      trailer.writeUInt32LE(size % 2 ** 32, 4);
      deflating.push(Promise.resolve(trailer));
      await passOn(0);
      if (!aborted) await next.commit();
    },
    abort(reason) {
      aborted = true;
      return next.abort(reason);
    },
  };
}

function crc32(bytes: Uint8Array, previous: number): number {
  if (typeof zlib.crc32 !== "function") throw new Error("gzip output needs Node 20.15 or later");
  return zlib.crc32(bytes, previous);
}
