package dev.garnish.web;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.http.HttpMethod;
import org.springframework.web.servlet.function.RequestPredicate;
import org.springframework.web.servlet.function.RequestPredicates;

/** Reads a request predicate as the alternatives of path and methods that satisfy it. */
final class PredicateReader implements RequestPredicates.Visitor {

  /** One alternative. An empty path or list of methods stands for any. */
  record Match(String path, List<String> methods, List<String> conditions) {
    static final Match ANY = new Match("", List.of(), List.of());
  }

  private final Deque<List<Match>> operands = new ArrayDeque<>();

  private PredicateReader() {}

  static List<Match> read(RequestPredicate predicate) {
    PredicateReader reader = new PredicateReader();
    predicate.accept(reader);
    return reader.operands.pop();
  }

  static List<Match> both(List<Match> outer, List<Match> inner) {
    List<Match> matches = new ArrayList<>();
    for (Match first : outer) {
      for (Match second : inner) {
        matches.add(
            new Match(
                (first.path + second.path).replace("//", "/"),
                second.methods.isEmpty() ? first.methods : second.methods,
                Stream.concat(first.conditions.stream(), second.conditions.stream()).toList()));
      }
    }
    return matches;
  }

  @Override
  public void method(Set<HttpMethod> methods) {
    operands.push(
        List.of(
            new Match("", methods.stream().map(HttpMethod::name).sorted().toList(), List.of())));
  }

  @Override
  public void path(String pattern) {
    operands.push(List.of(new Match(pattern, List.of(), List.of())));
  }

  private void narrow(String condition) {
    operands.push(List.of(new Match("", List.of(), List.of(condition))));
  }

  @Override
  @SuppressWarnings("removal")
  public void pathExtension(String extension) {
    narrow("extension: " + extension);
  }

  @Override
  public void header(String name, String value) {
    narrow("headers: " + name + "=" + value);
  }

  @Override
  public void param(String name, String value) {
    narrow("params: " + name + "=" + value);
  }

  /** Part of the interface from Spring 7 on. */
  public void version(String version) {
    narrow("version: " + version);
  }

  @Override
  public void unknown(RequestPredicate predicate) {
    narrow("custom: a predicate");
  }

  @Override
  public void startAnd() {}

  @Override
  public void and() {}

  @Override
  public void endAnd() {
    List<Match> right = operands.pop();
    operands.push(both(operands.pop(), right));
  }

  @Override
  public void startOr() {}

  @Override
  public void or() {}

  @Override
  public void endOr() {
    List<Match> right = operands.pop();
    operands.push(Stream.concat(operands.pop().stream(), right.stream()).distinct().toList());
  }

  @Override
  public void startNegate() {}

  @Override
  public void endNegate() {
    operands.pop();
    narrow("custom: a negated predicate");
  }
}
