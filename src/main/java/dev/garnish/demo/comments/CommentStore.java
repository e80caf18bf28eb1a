package dev.garnish.demo.comments;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.support.GeneratedKeyHolder;
import org.springframework.jdbc.support.KeyHolder;
import org.springframework.stereotype.Repository;

/** The comments table, in SQL that H2 and PostgreSQL share. */
@Repository
class CommentStore {
  private final JdbcClient jdbc;
  private final Clock clock;

  CommentStore(JdbcClient jdbc, Clock clock) {
    this.jdbc = jdbc;
    this.clock = clock;
  }

  Comment add(String author, String text) {
    OffsetDateTime now = OffsetDateTime.now(clock).truncatedTo(ChronoUnit.MILLIS);
    KeyHolder key = new GeneratedKeyHolder();
    jdbc.sql("insert into comments (author, text, created_at) values (?, ?, ?)")
        .params(author, text, now)
        .update(key, "id");
    return new Comment(requireNonNull(key.getKey()).longValue(), author, text, now);
  }

  List<Comment> newest(long skip, int limit) {
    return jdbc.sql(
            "select id, author, text, created_at from comments order by id desc limit ? offset ?")
        .params(limit, skip)
        .query(Comment.class)
        .list();
  }

  long count() {
    return jdbc.sql("select count(*) from comments").query(Long.class).single();
  }
}
