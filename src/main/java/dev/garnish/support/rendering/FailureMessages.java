package dev.garnish.support.rendering;

import static dev.garnish.support.secret.SecretText.MASK;

import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.util.Collection;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes the values of a failed statement or remote call out of one failure's messages. They have no
 * names there, so nothing else would find them.
 */
final class FailureMessages {
  private static final Pattern DATABASE_FAILURE =
      Pattern.compile("(io\\.r2dbc|com\\.mongodb|com\\.datastax)\\..*");
  private static final Pattern CLIENT_FAILURE =
      Pattern.compile("(org\\.springframework\\.web\\.(reactive\\.function\\.)?client|feign)\\..*");

  /** For a message that was copied into an exception without its cause. */
  private static final Pattern QUOTES_STATEMENT =
      Pattern.compile(
          "(?i)SQL (\\[|grammar|statement)|\\n"
              + "  Detail: |\\binsert into \\S|\\bupdate \\S{1,64} set |\\bwhere [\\w.\"]{1,64}+"
              + " ?(=|like |in ?\\()");

  private static final String QUOTES_REQUEST = " request for \"";

  /** The quoted name of a table or the like, or else the first sign of a value, as group 1. */
  private static final Pattern NAME_OR_VALUE =
      Pattern.compile(
          "(?i)\\b(?:table|relation|column|constraint|index|schema|function|sequence)"
              + " [\"'][\\w.$]{1,128}+[\"']|\\b[a-z]{2,6}n't\\b"
              + "|([\"'$#\\r\\n]|--|/\\*|//|(?<!\\w)\\(|(?<!\\w)(?<![a-z]-)\\d|(?<= : |ERRMC=).)");

  /** A URL's origin, or the place where a path begins; and the rest as group 2. */
  private static final Pattern ADDRESS =
      Pattern.compile("(\\b(?:http|ws)s?://[^\\s/?#\"]*+|(?<=[\\s\"'\\[])(?=/\\w))([^\\s\"]*+)");

  /** Enough of a path to tell which service it is. */
  private static final Pattern FIRST_WORD =
      Pattern.compile("(?:/(?:api|v\\d{1,2})(?![^/?#])){0,2}(?:/[a-z]{0,20}(?![^/?#]))?");

  private final boolean ofStatement;
  private final boolean ofRemoteCall;

  /** For an exception and its causes, which often repeat each other's messages. */
  FailureMessages(Collection<Throwable> failures) {
    this.ofStatement = failures.stream().anyMatch(FailureMessages::isOfStatement);
    this.ofRemoteCall = failures.stream().anyMatch(one -> isOrExtends(one, CLIENT_FAILURE));
  }

  /** Null also if the exception cannot give its message. */
  static @Nullable String messageOf(Throwable failure) {
    try {
      return failure.getMessage();
    } catch (RuntimeException broken) {
      return null;
    }
  }

  /** A failure to connect has met no statement, and its figures say what is wrong. */
  private static boolean isOfStatement(Throwable failure) {
    return failure instanceof SQLException sql
        ? !(sql instanceof SQLTransientConnectionException
            || String.valueOf(sql.getSQLState()).startsWith("08"))
        : isOrExtends(failure, DATABASE_FAILURE);
  }

  private static boolean isOrExtends(Throwable failure, Pattern names) {
    return Stream.<Class<?>>iterate(failure.getClass(), Objects::nonNull, Class::getSuperclass)
        .anyMatch(type -> names.matcher(type.getName()).matches());
  }

  String withoutValues(String message) {
    String text =
        ofRemoteCall || message.contains(QUOTES_REQUEST)
            ? ADDRESS.matcher(message).replaceAll(FailureMessages::shortened)
            : message;
    return ofStatement || QUOTES_STATEMENT.matcher(text).find() ? upToFirstValue(text) : text;
  }

  private static String shortened(MatchResult address) {
    Matcher first = FIRST_WORD.matcher(address.group(2));
    String kept = first.lookingAt() ? first.group() : "";
    String rest = address.group(2).substring(kept.length());
    return Matcher.quoteReplacement(
        address.group(1) + kept + (rest.length() > 1 ? rest.charAt(0) + MASK : rest));
  }

  /** Databases do not escape the values that they quote, so nobody can tell where one ends. */
  private static String upToFirstValue(String message) {
    Matcher next = NAME_OR_VALUE.matcher(message);
    while (next.find()) {
      if (next.start(1) >= 0) {
        return message.substring(0, next.start()).stripTrailing() + " " + MASK;
      }
    }
    return message;
  }
}
