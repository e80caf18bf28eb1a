package dev.garnish.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Another program that a test runs for itself, on loopback. */
public final class Program implements AutoCloseable {
  private final Process process;
  private final Path log;

  private Program(Process process, Path log) {
    this.process = process;
    this.log = log;
  }

  /** Finds a program. Without it the test is skipped, or fails if {@code CI=true}. */
  public static String find(String name) {
    File[] postgres = new File("/usr/lib/postgresql").listFiles();
    Optional<String> found =
        Stream.concat(
                Stream.of(System.getenv("PATH").split(File.pathSeparator)),
                Stream.of(postgres == null ? new File[0] : postgres)
                    .sorted()
                    .map(version -> version + "/bin"))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .map(Path::toString)
            .findFirst();
    if (found.isEmpty() && "true".equals(System.getenv("CI"))) {
      throw new AssertionError(name + " is not installed");
    }
    Assumptions.assumeTrue(found.isPresent(), "Skipped, because " + name + " is not installed");
    return found.orElseThrow();
  }

  public static boolean isRoot() {
    return System.getProperty("user.name").equals("root");
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  public static Program start(Path folder, Map<String, String> environment, String... command)
      throws IOException {
    Path log = Files.createTempFile("garnish-test", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().putAll(environment);
    return new Program(builder.start(), log);
  }

  /** Starts Redis on loopback, and waits until it is ready. */
  public static Program redis(Path folder, int port, String... options) throws IOException {
    Stream<String> command =
        Stream.of(find("redis-server"), "--bind", "127.0.0.1", "--port", "" + port);
    return start(
            folder, Map.of(), Stream.concat(command, Stream.of(options)).toArray(String[]::new))
        .awaitOutput("Ready to accept connections");
  }

  /** Runs a command to its end, asserts its exit code, and returns what it printed. */
  public static String run(
      int exitCode, Path folder, Map<String, String> environment, String... command)
      throws Exception {
    try (Program program = start(folder, environment, command)) {
      assertThat(program.process.waitFor(2, TimeUnit.MINUTES)).isTrue();
      assertThat(program.process.exitValue()).as(program.output()).isEqualTo(exitCode);
      return program.output();
    }
  }

  public Program awaitOutput(String text) {
    await()
        .atMost(Duration.ofMinutes(2))
        .until(() -> !process.isAlive() || output().contains(text));
    assertThat(output()).contains(text);
    return this;
  }

  public String output() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public long pid() {
    return process.pid();
  }

  /** As {@code kill -9}. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() throws IOException {
    process.destroy();
    process.onExit().completeOnTimeout(process, 20, TimeUnit.SECONDS).join();
    kill();
    Files.deleteIfExists(log);
  }
}
