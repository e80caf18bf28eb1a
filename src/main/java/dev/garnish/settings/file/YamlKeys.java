package dev.garnish.settings.file;

import static java.util.Objects.requireNonNull;

import dev.garnish.settings.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.util.StringUtils;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * What Boot's loader loses of one YAML document: a key that a later spelling overwrites, such as
 * {@code garnish.rules} beside a nested {@code rules}, and a key whose value is {@code {}}.
 */
final class YamlKeys {
  private final List<ScalarNode> ruleLists = new ArrayList<>();
  private final Map<String, Mark> seen = new HashMap<>();
  private final List<String> repeats = new ArrayList<>();

  private final Map<String, Mark> emptyInRules = new LinkedHashMap<>();
  private final Map<String, String> blanks = new LinkedHashMap<>();
  private final List<ScalarNode> onKeys = new ArrayList<>();
  private final Node document;

  YamlKeys(Node document) {
    this.document = document;
    walk(document, "");
  }

  private void walk(Node node, String path) {
    for (NodeTuple pair :
        node instanceof MappingNode mapping ? mapping.getValue() : List.<NodeTuple>of()) {
      if (!(pair.getKeyNode() instanceof ScalarNode key)) {
        continue;
      }
      String name = path + "." + Names.uniform(key.getValue());
      Node value = pair.getValueNode();
      if (key.isPlain() && key.getValue().equalsIgnoreCase("on")) {
        onKeys.add(key);
      }
      if (value instanceof ScalarNode scalar
          && (value.getTag().equals(Tag.NULL) || scalar.getValue().isBlank())) {
        blanks.put(
            name,
            "line %d leaves %s blank. To mean that, write %s after it."
                .formatted(
                    key.getStartMark().getLine() + 1,
                    Names.quote(key.getValue()),
                    name.matches("\\.garnish|.*\\.decorators(\\.\\w+)?") ? "{}" : "[]"));
      }
      if (value instanceof SequenceNode rules && name.matches("\\.garnish\\.rules(\\.\\w+)?")) {
        ruleLists.add(key);
        IntStream.range(0, rules.getValue().size())
            .forEach(i -> walk(rules.getValue().get(i), name + "[" + i + "]"));
      } else if (value instanceof MappingNode inner) {
        if (inner.getValue().isEmpty() && name.startsWith(".garnish.rules") && name.contains("[")) {
          emptyInRules.put(name.substring(1), key.getStartMark());
        }
        walk(value, name);
      } else if (!value.getTag().equals(Tag.NULL)) {
        Mark earlier = seen.put(name, key.getStartMark());
        if (earlier != null) {
          repeats.add(
              "line %d has no effect, because line %d sets %s again."
                  .formatted(
                      earlier.getLine() + 1,
                      key.getStartMark().getLine() + 1,
                      Names.quote(key.getValue())));
        }
      }
    }
  }

  /** An entry for each {@code {}} in its rules, if this is the document that the origin lies in. */
  List<Entry> emptyHeadings(TextResourceOrigin origin) {
    int line = requireNonNull(origin.getLocation()).getLine();
    if (line < document.getStartMark().getLine() || line > document.getEndMark().getLine()) {
      return List.of();
    }
    List<Entry> entries = new ArrayList<>();
    emptyInRules.forEach(
        (name, mark) -> {
          List<String> path = List.of(StringUtils.tokenizeToStringArray(name, ".[]"));
          String key =
              "%s (%s, line %d)"
                  .formatted(
                      name, requireNonNull(origin.getResource()).getFilename(), mark.getLine() + 1);
          entries.add(
              new Entry(path.subList(1, path.size()), "", Names.oneLine(key), ResolvedText.NONE));
        });
    return entries;
  }

  /** The keys of its lists of rules if there are several, else none. */
  List<ScalarNode> rivalRuleLists() {
    return ruleLists.size() > 1 ? ruleLists : List.of();
  }

  /** The keys called {@code on} that lack quotes, which YAML reads as true. */
  List<ScalarNode> onKeys() {
    return onKeys;
  }

  boolean isEmpty() {
    return !(document instanceof MappingNode);
  }

  /** A sentence for each key without a value, by its full name. */
  Map<String, String> blanks() {
    return blanks;
  }

  /** A sentence for each value that a later one overwrites. */
  List<String> repeats() {
    return repeats;
  }
}
