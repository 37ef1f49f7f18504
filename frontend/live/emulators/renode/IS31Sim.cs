// is31sim's chips on an I2C controller of Renode. It talks to `is31sim serve` or `is31sim view --listen`.
// Load it with `include @IS31Sim.cs`. docs/renode.md has the rest.
using System;
using System.IO;
using System.Linq;
using System.Net.Sockets;

using Antmicro.Renode.Core;
using Antmicro.Renode.Core.Structure;
using Antmicro.Renode.Exceptions;
using Antmicro.Renode.Logging;
using Antmicro.Renode.Peripherals.CPU;
using Antmicro.Renode.Peripherals.Timers;
using Antmicro.Renode.Time;

namespace Antmicro.Renode.Peripherals.I2C
{
    public class IS31Sim : IGPIOReceiver, IDisposable
    {
        public IS31Sim(IMachine machine, SimpleContainer<II2CPeripheral> controller, string server, uint clock = 400000)
        {
            this.machine = machine;
            this.controller = controller;
            var model = controller.GetType().Name;
            signalsStop = model != "STM32F4_I2C";
            splitsWrites = signalsStop && model != "STM32F1_I2C" && model != "NRF52840_I2C";
            try
            {
                connection = new Connection(server);
                connection.Require($"clock {clock}Hz");
                // Each word is like "is31fl3731@0x74".
                addresses = connection.Require("get chips").Select(chip => Convert.ToInt32(chip.Split('@')[1], 16)).ToArray();
                origin = ulong.Parse(connection.Require("get time")[0]);
            }
            catch(Exception e) when (e is SocketException || e is IOException || e is ArgumentException)
            {
                connection?.Dispose();
                var cause = e is SocketException ? "nothing listens there. Start `is31sim serve --listen` first" : e.Message;
                throw new ConstructionException($"Cannot use is31sim at {server}: {cause}");
            }
            timer = new LimitTimer(machine.ClockSource, 1000000, this, "refresh", 1, enabled: true, eventEnabled: true, autoUpdate: true);
            timer.LimitReached += () => Talk(() => Refresh());
            // A platform file makes all its peripherals before it registers any.
            machine.PeripheralsChanged += (_, __) => RegisterChips();
        }

        // Low while the INTB of any chip is.
        public GPIO INTB { get; } = new GPIO();

        // Input 0 is the SDB of all chips, and 1 their IICRST. A chip's address, such as 0x74, is its own SDB.
        public void OnGPIO(int number, bool value)
        {
            var pin = number == 0 ? "SDB" : number == 1 ? "IICRST" : $"{number:X2}:SDB";
            TalkFromCpu(() =>
            {
                Send($"pin {pin} {(value ? 1 : 0)}");
                Refresh();
            });
        }

        // Sends one request of the socket protocol, such as "expect lit 12", and returns what follows the "ok".
        public string Ask(string request)
        {
            lock(connection)
            {
                try
                {
                    Send("wait 0ns");
                    return string.Join(" ", connection.Require(request));
                }
                catch(IOException e)
                {
                    throw new RecoverableException($"is31sim: {e.Message}");
                }
            }
        }

        // Fails if the run so far has an error or a warning, counting those that only its end can show.
        public void Check()
        {
            var count = Ask("finish").Split(' ').Sum(int.Parse);
            // The words are: level, rule, address, chip, time, count and message.
            var faults = Enumerable.Range(0, count)
                .Select(i => Ask($"get finding {i}").Split(new[] { ' ' }, 7))
                .Where(words => words[0] != "note")
                .Select(words => $"{words[0]}: {words[2]} {words[3]}: {words[6]} [{words[1]}]")
                .ToList();
            if(faults.Any())
            {
                throw new RecoverableException("is31sim: " + string.Join("\nis31sim: ", faults));
            }
        }

        // The chips have no reset pin, so they keep their state.
        public void Reset()
        {
            Talk(Stop);
            // A port forgets its inputs at a reset, so INTB is driven afresh once the machine runs.
            INTB.Unset();
            timer.Limit = 1;
        }

        public void Dispose()
        {
            connection.Dispose();
        }

        private void RegisterChips()
        {
            if(hasRegistered || !machine.IsRegistered(controller))
            {
                return;
            }
            hasRegistered = true;
            foreach(var address in addresses)
            {
                controller.Register(new Chip(this, address), address);
            }
        }

        private void Write(int address, byte[] data)
        {
            TalkFromCpu(() =>
            {
                Address($"W {address:X2}", splitsWrites);
                if(!isRefused && data.Length > 0)
                {
                    Step("write " + BitConverter.ToString(data).Replace('-', ' '));
                }
                EndCall();
            });
        }

        private byte[] Read(int address, int count)
        {
            var data = Enumerable.Repeat((byte)0xFF, count).ToArray(); // what a released SDA gives
            TalkFromCpu(() =>
            {
                Address($"R {address:X2}", true);
                if(!isRefused && count > 0)
                {
                    data = Step($"read {count}").Select(word => Convert.ToByte(word, 16)).ToArray();
                }
                EndCall();
            });
            return data;
        }

        // No controller tells of a START. One is sent unless this call continues the open message.
        private void Address(string wanted, bool mayContinue)
        {
            if(message != wanted || !mayContinue)
            {
                message = wanted;
                isRefused = false;
                Step("start");
                Step("address " + wanted);
            }
        }

        private void EndCall()
        {
            if(!signalsStop)
            {
                Stop();
            }
        }

        private void Stop()
        {
            if(message != null)
            {
                Step("stop");
                message = null;
            }
            Refresh();
        }

        // Renode's controllers take no account of the bus speed, so the processor is held for the time on the wire.
        private string[] Step(string request)
        {
            var reply = Send(request);
            var microseconds = (reply.Duration + 999) / 1000;
            busTime += microseconds * 1000;
            var cpu = machine.SystemBus.GetCPUs().OfType<BaseCPU>().First();
            cpu.SkipTime(TimeInterval.FromMicroseconds(microseconds));
            (cpu as IControllableCPU)?.RequestReturn();
            if(reply.IsRefused)
            {
                isRefused = true;
                this.Log(LogLevel.Warning, "'{0}' was not acknowledged, and Renode cannot tell the firmware so", request);
            }
            return reply.Words;
        }

        // Brings the chips to the present, and comes back when INTB may change.
        private void Refresh()
        {
            var wait = RefreshMicroseconds;
            var level = Send(INTB.IsConnected ? "get INTB" : "wait 0ns").Words;
            if(INTB.IsConnected)
            {
                isIntbHigh = level[0] == "1";
                if(ulong.TryParse(connection.Require("get next")[0], out var change))
                {
                    var now = origin + machine.ElapsedVirtualTime.TimeElapsed.TotalNanoseconds;
                    wait = Math.Min(wait, change > now ? (change - now + 999) / 1000 : 1);
                }
            }
            nextRefresh = wait;
        }

        private Reply Send(string request)
        {
            busTime = Math.Max(busTime, machine.ElapsedVirtualTime.TimeElapsed.TotalNanoseconds);
            var reply = connection.AskAt(origin + busTime, request);
            origin += reply.Lateness;
            if(reply.Lateness > 1000000 && !hasWarnedOfDrift)
            {
                hasWarnedOfDrift = true;
                this.Log(LogLevel.Warning, "is31sim's clock runs ahead of Renode's: start it with --time virtual");
            }
            return reply;
        }

        private void TalkFromCpu(Action action)
        {
            // Otherwise the machine's time moves in steps of a quantum.
            if(machine.SystemBus.TryGetCurrentCPU(out var cpu))
            {
                cpu.SyncTime();
            }
            Talk(action);
        }

        // An exception in one of the emulation's threads would end Renode.
        private void Talk(Action action)
        {
            ulong wait;
            lock(connection)
            {
                try
                {
                    nextRefresh = 0;
                    if(!connection.IsLost)
                    {
                        action();
                    }
                }
                catch(IOException e)
                {
                    this.Log(LogLevel.Error, "is31sim: {0}", e.Message);
                }
                wait = nextRefresh;
            }
            // These take Renode's own locks, so ours is released first.
            INTB.Set(isIntbHigh);
            if(wait > 0)
            {
                timer.Limit = wait;
            }
        }

        // How often the window's picture moves on while the bus is idle.
        private const ulong RefreshMicroseconds = 10000;

        private readonly IMachine machine;
        private readonly SimpleContainer<II2CPeripheral> controller;
        private readonly Connection connection;
        private readonly LimitTimer timer;
        private readonly int[] addresses;
        private readonly bool signalsStop;
        private readonly bool splitsWrites;

        private ulong origin;  // is31sim's time when Renode's was 0, in nanoseconds
        private ulong busTime; // Renode's time at the end of the last request, in nanoseconds
        private ulong nextRefresh;
        private string message; // the direction and address of the open message, or null
        private bool isRefused;
        private bool isIntbHigh = true;
        private bool hasRegistered;
        private bool hasWarnedOfDrift;

        // A controller does not tell a peripheral which address it used, so each address has its own.
        private class Chip : II2CPeripheral
        {
            public Chip(IS31Sim bus, int address)
            {
                this.bus = bus;
                this.address = address;
            }

            public void Write(byte[] data) => bus.Write(address, data);

            public byte[] Read(int count = 1) => bus.Read(address, count);

            public void FinishTransmission() => bus.TalkFromCpu(bus.Stop);

            public void Reset()
            {
            }

            private readonly IS31Sim bus;
            private readonly int address;
        }

        private struct Reply
        {
            public bool IsRefused;
            public string[] Words;
            public ulong Lateness; // how long after its time the request started, in nanoseconds
            public ulong Duration;
        }

        // The socket protocol. A lost server and an "error" reply both throw IOException.
        private class Connection : IDisposable
        {
            public Connection(string server)
            {
                var parts = server.Split(new[] { ':' }, 2);
                if(parts.Length == 2 && parts[0] == "unix")
                {
                    socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
                    socket.Connect(new UnixDomainSocketEndPoint(parts[1]));
                }
                else if(parts.Length == 2 && parts[0] == "tcp" && ushort.TryParse(parts[1].Split(':').Last(), out var port))
                {
                    var colon = parts[1].LastIndexOf(':');
                    socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
                    socket.Connect(colon < 0 ? "127.0.0.1" : parts[1].Substring(0, colon).Trim('[', ']'), port);
                }
                else
                {
                    throw new ArgumentException("the server is unix:PATH or tcp:[HOST:]PORT");
                }
                stream = new NetworkStream(socket);
                reader = new StreamReader(stream);
            }

            public bool IsLost { get; private set; }

            public string[] Require(string request) => Exchange(request).Skip(1).ToArray();

            // The reply ends in "end=NS late=NS".
            public Reply AskAt(ulong time, string request)
            {
                var words = Exchange($"timed @{time}ns {request}");
                var figures = words.Skip(words.Length - 2).Select(word => ulong.Parse(word.Split('=')[1])).ToArray();
                return new Reply
                {
                    IsRefused = words[0] == "nack",
                    Words = words.Skip(1).Take(words.Length - 3).ToArray(),
                    Lateness = figures[1],
                    Duration = figures[0] - figures[1] - time,
                };
            }

            public void Dispose() => socket.Dispose();

            private string[] Exchange(string request)
            {
                IsLost = true; // unless the reply comes
                var bytes = System.Text.Encoding.UTF8.GetBytes(request.Replace('\n', ' ') + "\n");
                stream.Write(bytes, 0, bytes.Length);
                var line = reader.ReadLine() ?? throw new IOException("the server has ended");
                IsLost = false;
                return line.StartsWith("error ") ? throw new IOException(line.Substring("error ".Length)) : line.Split(' ');
            }

            private readonly Socket socket;
            private readonly NetworkStream stream;
            private readonly StreamReader reader;
        }
    }
}
