package dev.garnish.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.testing.App;
import dev.garnish.testing.Http;
import dev.garnish.testing.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PostgresTest {

  /** PostgreSQL refuses to run as root. */
  private static void run(Path folder, String... command) throws Exception {
    Stream<String> user =
        Program.isRoot()
            ? Stream.of(Program.find("runuser"), "-u", "postgres", "--")
            : Stream.empty();
    Program.run(
        0, folder, Map.of(), Stream.concat(user, Stream.of(command)).toArray(String[]::new));
  }

  @Test
  void twoInstancesShareTheirComments(@TempDir Path folder) throws Exception {
    String control = Program.find("pg_ctl");
    int port = Program.freePort();
    if (Program.isRoot()) {
      Files.setOwner(
          folder,
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
    }
    run(
        folder,
        Program.find("initdb"),
        "-D",
        "data",
        "-U",
        "garnish",
        "-A",
        "trust",
        "-E",
        "UTF8",
        "--no-locale",
        "--no-sync");
    run(folder, control, "start", "-D", "data", "-l", "log", "-o", "-h 127.0.0.1 -k '' -p " + port);
    String[] database = {
      "spring.datasource.url=jdbc:postgresql://127.0.0.1:" + port + "/postgres",
      "spring.datasource.username=garnish"
    };
    try (App first = App.demo().with(database).start();
        App second = App.demo().with(database).start()) {
      Http.Answer older =
          first
              .http()
              .as("user", "sample-user")
              .post("/comments", "{'text': '" + "😀".repeat(2000) + "'}");
      Http.Answer newer =
          second.http().as("admin", "sample-admin").post("/comments", "{'text': 'second'}");

      assertThat(List.of(older.status(), newer.status())).containsOnly(201);
      assertThat(first.http().get("/comments").json().get("comments"))
          .containsExactly(newer.json(), older.json());
    } finally {
      run(folder, control, "stop", "-D", "data", "-m", "immediate");
    }
  }
}
