package example;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.LiveScorer;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/// Prints one customer's risk by the model that `--model` names, such as `examples/churn.json`.
@SpringBootApplication
public class ChurnApplication {
  public static void main(String[] args) {
    SpringApplication.run(ChurnApplication.class, args).close();
  }

  /// Spring closes it, and with it the forest. A service that stays up should keep the warm-up.
  @Bean
  LiveScorer scorer(@Value("${model}") String model, @Value("${device:AUTO}") Device device) {
    return LiveScorer.builder()
        .scorer(settings -> settings.device(device).warmUp(false))
        .build(Forest.load(Path.of(model)));
  }

  @Bean
  ApplicationRunner printRisk(LiveScorer scorer) {
    return arguments -> {
      float[] risk = new float[1];
      scorer.predict(FloatBuffer.wrap(new float[] {15, 63.29f, 4, Float.NaN}), 1, risk);
      System.out.println(risk[0]);
    };
  }
}
