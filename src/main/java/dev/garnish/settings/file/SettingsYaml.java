package dev.garnish.settings.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.garnish.settings.Names;
import dev.garnish.settings.SettingsException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** Turns the live file's bytes into properties, however an editor saved them. */
final class SettingsYaml {
  private static final int MAX_NODES = 100_000;
  private static final int MAX_DEPTH = 20;
  private static final char UNDECODABLE = '\uFFFD';

  private SettingsYaml() {}

  static SettingsDraft parse(byte[] content, String fileName, Environment environment) {
    String text = decode(content);
    List<List<Entry>> documents = new ArrayList<>();
    for (PropertySource<?> source : load(text, fileName)) {
      for (String key : ((EnumerablePropertySource<?>) source).getPropertyNames()) {
        checkKey(key, String.valueOf(source.getProperty(key)), fileName);
      }
      documents.add(
          Entry.of(requireNonNull(ConfigurationPropertySource.from(source)), environment));
    }
    return SettingsDraft.ofDocuments(documents);
  }

  private static List<PropertySource<?>> load(String text, String fileName) {
    try {
      // Boot's loader expands aliases without limit, so measure the expansion first.
      int budget = MAX_NODES;
      for (Node document : new Yaml().composeAll(new StringReader(text))) {
        budget = spend(document, budget, 0, fileName);
      }
      Resource resource =
          new ByteArrayResource(text.getBytes(UTF_8)) {
            @Override
            public String getFilename() {
              return fileName;
            }
          };
      return new YamlPropertySourceLoader().load(fileName, resource);
    } catch (MarkedYAMLException e) {
      Mark mark = e.getProblemMark();
      String line = mark == null ? "" : ", line " + (mark.getLine() + 1);
      throw new SettingsException(
          fileName
              + line
              + ": broken YAML: "
              + Names.oneLine(e.getProblem())
              + "."
              + falseSpace(text),
          e);
    } catch (YAMLException | IOException e) {
      throw new SettingsException(
          fileName + ": broken YAML: " + Names.oneLine(String.valueOf(e.getMessage())), e);
    }
  }

  /** Text pasted from a page has them, and the parser stumbles only lines later. */
  private static String falseSpace(String text) {
    List<String> lines = text.lines().toList();
    return IntStream.range(0, lines.size())
        .mapToObj(i -> Names.falseSpace("Line " + (i + 1), lines.get(i).split("#", 2)[0]))
        .filter(hint -> !hint.isEmpty())
        .findFirst()
        .orElse("");
  }

  private static int spend(Node node, int budget, int depth, String fileName) {
    if (budget <= 0 || depth > MAX_DEPTH) {
      throw new SettingsException(
          "%s: with its aliases expanded it has over %d values or %d levels."
              .formatted(fileName, MAX_NODES, MAX_DEPTH));
    }
    int left = budget - 1;
    if (node instanceof SequenceNode sequence) {
      for (Node item : sequence.getValue()) {
        left = spend(item, left, depth + 1, fileName);
      }
    } else if (node instanceof MappingNode mapping) {
      for (NodeTuple pair : mapping.getValue()) {
        left = spend(pair.getKeyNode(), left, depth + 1, fileName);
        left = spend(pair.getValueNode(), left, depth + 1, fileName);
      }
    }
    return left;
  }

  private static void checkKey(String key, String value, String fileName) {
    if ((key + value).indexOf(UNDECODABLE) >= 0) {
      throw new SettingsException(
          "%s: %s holds text that is not UTF-8. Save the file as UTF-8."
              .formatted(fileName, Names.quote(key)));
    }
    // Boot would drop the space from the name, and the message would then hide the cause.
    String fused = key.contains(":") ? Names.falseSpace(Names.quote(key), key) : "";
    if (!fused.isEmpty()) {
      throw new SettingsException(fileName + ":" + fused);
    }
    // Boot files a document that is not a map, an empty one included, under "document".
    boolean blank = value.isEmpty() && (key.equals("garnish") || key.equals("document"));
    if (!blank && !key.toLowerCase(Locale.ROOT).startsWith("garnish.")) {
      String found = key.equals("document") ? value : key;
      throw new SettingsException(
          "%s: unexpected %s. Every setting goes under 'garnish:', indented.%s"
              .formatted(fileName, Names.quote(found), Names.falseSpace("It", found)));
    }
  }

  /** Bytes of a legacy code page become U+FFFD, which only a comment may hold. */
  private static String decode(byte[] content) {
    String start = HexFormat.of().formatHex(content, 0, Math.min(4, content.length));
    String charset = "UTF-8";
    if (start.matches("fffe0000|..000000")) {
      charset = "UTF-32LE";
    } else if (start.startsWith("0000")) {
      charset = "UTF-32BE";
    } else if (start.matches("(fffe|..00).*")) {
      charset = "UTF-16LE";
    } else if (start.matches("(feff|00).*")) {
      charset = "UTF-16BE";
    }
    String text = new String(content, Charset.forName(charset));
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }
}
