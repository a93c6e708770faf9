// The page's handle on the worker. A worker cannot be interrupted, only ended. So after Stop or a trap,
// a new one does again all that had changed the session.

import type { Event, Methods, Mishap, Progress, Request, Response } from "./messages.ts";

declare const WORKER_SOURCE: string;

export class Interrupted extends Error {
  constructor(readonly mishap: Mishap) {
    super(mishap);
  }
}

interface Call {
  request: Request;
  resolve(result: unknown): void;
  reject(reason: Interrupted): void;
}

export async function compile(packed: string): Promise<WebAssembly.Module> {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new globalThis.Response(unpacked).arrayBuffer());
}

export class Engine {
  readonly events: Event[] = [];
  private readonly source = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  private worker: Worker;
  /** The first is at work, and the others wait. */
  private calls: Call[] = [];
  private restoring: Call | undefined;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly onProgress: (progress: Progress) => void,
  ) {
    this.worker = this.spawn();
  }

  call<Name extends keyof Methods>(method: Name, ...parameters: Parameters<Methods[Name]>): Promise<ReturnType<Methods[Name]>> {
    return new Promise((resolve, reject) => {
      const request = { method, parameters };
      this.calls.push({ request, resolve, reject });
      if (this.calls.length === 1) this.worker.postMessage(request);
    });
  }

  /** Does something that gives no answer, and remembers it. */
  async record(event: Event): Promise<void> {
    await this.call("replay", [event]);
    this.events.push(event);
  }

  /** Ends the work in hand. While the session is being restored, it is the next call that is dropped. */
  stop(): void {
    if (this.restoring) this.calls.splice(1, 1)[0]?.reject(new Interrupted("Stopped"));
    else if (this.calls.length > 0) this.restart("Stopped");
  }

  private spawn(): Worker {
    const worker = new Worker(this.source);
    worker.onmessage = ({ data }: MessageEvent<Response>) => {
      if (worker !== this.worker) return;
      if ("progress" in data) this.onProgress(data.progress);
      else if ("mishap" in data) this.restart(data.mishap);
      else this.finish(data.result);
    };
    worker.postMessage({ module: this.module } satisfies Request);
    return worker;
  }

  private finish(result: unknown): void {
    this.restoring = undefined;
    this.calls.shift()?.resolve(result);
    if (this.calls[0]) this.worker.postMessage(this.calls[0].request);
  }

  private restart(mishap: Mishap): void {
    this.worker.terminate();
    this.worker = this.spawn();
    // If restoring fails too, the last event is given up, so that this ends.
    if (this.restoring) this.events.pop();
    const nothing = () => undefined;
    this.restoring = { request: { method: "replay", parameters: [this.events] }, resolve: nothing, reject: nothing };
    this.calls.splice(0, 1, this.restoring)[0]?.reject(new Interrupted(mishap));
    this.worker.postMessage(this.restoring.request);
  }
}
