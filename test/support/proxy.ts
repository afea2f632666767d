import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

/** A TCP proxy on the loopback interface, in front of the test server that `target` names. */
export async function startProxy(target: string) {
  const url = new URL(target);
  const port = Number(url.port) || (url.protocol.startsWith('postgres') ? 5432 : 3306);
  const { hostname } = url;
  const sockets = new Set<Socket>();
  const proxy = {
    url: '',
    /** What to do with new connections. Those that are `late` wait for `admit`. */
    newcomers: 'welcome' as 'welcome' | 'refused' | 'late',
    connections: 0,
    waiting: [] as (() => void)[],
    admit: () => proxy.waiting.splice(0).map((join) => join()),
    /** Ends the open connections: with a reset, or as if the other side had closed them. */
    cut(reset = false) {
      for (const socket of sockets) reset ? socket.resetAndDestroy() : socket.destroy();
    },
    close() {
      proxy.cut();
      return new Promise((resolve) => server.close(resolve));
    },
  };
  const track = (socket: Socket) => {
    sockets.add(socket);
    return socket
      .setNoDelay()
      .on('error', () => {})
      .on('close', () => sockets.delete(socket));
  };
  const server = createServer((client) => {
    track(client);
    proxy.connections++;
    const join = () => {
      const upstream = track(connect(port, hostname));
      client.on('close', () => upstream.destroy()).pipe(upstream);
      upstream.on('error', () => client.destroy()).pipe(client);
    };
    if (proxy.newcomers === 'refused') client.destroy();
    else if (proxy.newcomers === 'late') proxy.waiting.push(join);
    else join();
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  proxy.url = url.href;
  return proxy;
}
