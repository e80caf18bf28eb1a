package dev.garnish.demo;

import dev.garnish.testing.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A PostgreSQL on loopback, with one user, who needs a password, and a database of that name. */
final class Postgres implements AutoCloseable {
  private final Path folder;
  private final int port;

  Postgres(Path folder, String user, String password) throws Exception {
    this.folder = folder;
    this.port = Program.freePort();
    Program.find("pg_ctl");
    if (Program.isRoot()) {
      Files.setOwner(
          folder,
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
    }
    Files.writeString(folder.resolve("password"), password);
    run(
        "initdb",
        "-D",
        "data",
        "-U",
        user,
        "--pwfile=password",
        "-A",
        "scram-sha-256",
        "-E",
        "UTF8",
        "--no-locale",
        "--no-sync");
    run("pg_ctl", "start", "-D", "data", "-l", "log", "-o", "-h 127.0.0.1 -k '' -p " + port);
    try {
      Program.run(
          0,
          folder,
          Map.of("PGPASSWORD", password),
          Program.find("createdb"),
          "-h",
          "127.0.0.1",
          "-p",
          "" + port,
          "-U",
          user,
          user);
    } catch (Exception | AssertionError e) {
      close();
      throw e;
    }
  }

  int port() {
    return port;
  }

  /** PostgreSQL refuses to run as root. */
  private void run(String program, String... arguments) throws Exception {
    List<String> command =
        new ArrayList<>(
            Program.isRoot()
                ? List.of(Program.find("runuser"), "-u", "postgres", "--")
                : List.of());
    command.add(Program.find(program));
    command.addAll(List.of(arguments));
    Program.run(0, folder, Map.of(), command.toArray(String[]::new));
  }

  @Override
  public void close() throws Exception {
    run("pg_ctl", "stop", "-D", "data", "-m", "immediate");
  }
}
