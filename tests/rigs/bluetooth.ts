import type { Page } from '@playwright/test';

const SERVICE = '6e400001-b5a3-f393-e0a9-e50e24dcca9e';
const CLIENT_CONFIGURATION = '00002902-0000-1000-8000-00805f9b34fb';
const address = '02:00:00:00:03:12';

/** An emulated Nordic UART peripheral behind the real Web Bluetooth API. Call it before `goto`. */
export async function emulateUart(page: Page, name: string) {
  const session = await page.context().browser()!.newBrowserCDPSession();
  const emulate = (method, parameters?) => session.send(`BluetoothEmulation.${method}`, parameters);
  await emulate('enable', { state: 'powered-on', leSupported: true });
  await emulate('simulatePreconnectedPeripheral', {
    address,
    name,
    manufacturerData: [],
    knownServiceUuids: [SERVICE],
  });
  async function addService() {
    const { serviceId } = await emulate('addService', { address, serviceUuid: SERVICE });
    const add = (digit, properties) =>
      emulate('addCharacteristic', {
        serviceId,
        characteristicUuid: SERVICE.replace('0001', `000${digit}`),
        properties,
      });
    await add(2, { write: true });
    const { characteristicId } = await add(3, { notify: true, read: true });
    await emulate('addDescriptor', { characteristicId, descriptorUuid: CLIENT_CONFIGURATION });
  }
  await addService();

  const written: Buffer[] = [];
  let value = '';
  let device;
  let onSubscribed = () => {};
  const succeed = (what, parameters) =>
    emulate(`simulate${what}OperationResponse`, { ...parameters, code: 0 }).catch(() => {});
  session.on('BluetoothEmulation.gattOperationReceived', (event) => succeed('GATT', event));
  session.on('BluetoothEmulation.descriptorOperationReceived', ({ descriptorId, type }) =>
    succeed('Descriptor', { descriptorId, type }),
  );
  session.on(
    'BluetoothEmulation.characteristicOperationReceived',
    async ({ characteristicId, type, data }) => {
      await succeed('Characteristic', {
        characteristicId,
        type,
        ...(type === 'read' && { data: value }),
      });
      if (type === 'write') {
        written.push(Buffer.from(data!, 'base64'));
        device?.receive(new Uint8Array(written.at(-1)!));
      }
    },
  );

  const chooser = await page.context().newCDPSession(page);
  const answered = new Set<string>();
  await chooser.send('DeviceAccess.enable');
  chooser.on('DeviceAccess.deviceRequestPrompted', ({ id, devices: [first] }) => {
    // Chromium crashes if one prompt is answered twice.
    if (!first || answered.has(id)) return;
    answered.add(id);
    chooser.send('DeviceAccess.selectPrompt', { id, deviceId: first.id }).catch(() => {});
  });

  await page.exposeFunction('onSubscribed', () => onSubscribed());
  // The emulation cannot push a notification, but a read fires the same event in the page.
  await page.addInitScript(() => {
    const prototype = globalThis.BluetoothRemoteGATTCharacteristic?.prototype ?? {};
    const { startNotifications } = prototype;
    prototype.startNotifications = function () {
      globalThis.subscribed = this;
      return startNotifications.call(this).then((result) => (globalThis.onSubscribed(), result));
    };
  });

  let notifying = Promise.resolve();
  function notify(bytes: Uint8Array) {
    return (notifying = notifying.then(async () => {
      value = Buffer.from(bytes).toString('base64');
      // The read can meet a write of the page's own, and GATT does one thing at a time.
      for (let attempt = 0; attempt < 20; attempt++) {
        const read = () =>
          globalThis.subscribed.readValue().then(
            () => true,
            () => false,
          );
        if (await page.evaluate(read).catch(() => true)) return;
      }
    }));
  }

  return {
    written,
    notify,
    /** Puts a device's simulator behind each connection. */
    simulate(make) {
      onSubscribed = () => {
        device?.close();
        device = make({ send: notify, hasFault: () => false });
      };
    },
    async sleep() {
      device?.close();
      await emulate('simulateGATTDisconnection', { address });
    },
    /** The emulation forgets a peripheral's services when it disconnects. */
    wake: addService,
    /** It ends a test. The page leaves first, since it must not outlive the adapter that it uses. */
    async close() {
      device?.close();
      await page.goto('about:blank');
      await emulate('disable');
    },
  };
}
