import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';

/** PostgreSQL says that it is ready, and in no transaction, only after it has committed. */
export const COMMITTED = 'Z\0\0\0\x05I';
/** How each of PostgreSQL's errors begins. It is ready after one too, with nothing stored. */
export const REFUSED = 'SERROR\0';

interface Order {
  request: string[];
  reply: string;
  refusal?: string;
}

/** Passes connections on to a server of the test, and can drop one in place of a reply. */
export async function startCuttingProxy(serverUrl: string) {
  const url = new URL(serverUrl);
  const target = { host: url.hostname, port: Number(url.port), noDelay: true };
  let order: Order | undefined;
  const proxy = createServer({ noDelay: true }, (client) => {
    const server = connect(target);
    let taken: Order | undefined;
    const withheld: Buffer[] = [];
    const cut = () => [client, server].forEach((socket) => socket.destroy());
    for (const socket of [client, server]) socket.on('error', cut).on('close', cut);
    client.on('data', (bytes) => {
      if (order?.request.every((text) => bytes.includes(text))) [taken, order] = [order, undefined];
      server.write(bytes);
    });
    server.on('data', (bytes) => {
      if (!taken) return void client.write(bytes);
      withheld.push(bytes);
      if (taken.refusal && bytes.includes(taken.refusal)) {
        [order, taken] = [taken, undefined];
        client.write(Buffer.concat(withheld.splice(0)));
      } else if (bytes.includes(taken.reply)) cut();
    });
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  url.port = String((proxy.address() as AddressInfo).port);
  return {
    url: url.href,
    /**
     * The next request that holds all these texts is carried out, and cut off as `reply` comes.
     * A `refusal` is passed on, and the order then holds for the next such request.
     */
    cut: (request: string[], reply: string, refusal?: string) =>
      void (order = { request, reply, refusal }),
    close: () => void proxy.close(),
  };
}
