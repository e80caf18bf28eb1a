package dev.garnish.builtin.timeout;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.garnish.context.Deadlines;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.PriorityOrdered;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.ResourceHolderSupport;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Gives a transaction that begins under a deadline the time that is left. The database then cancels
 * a slow statement, and the transaction rolls back if the deadline has passed by the time it is to
 * commit. As a post-processor, this joins every transaction manager. Loaded only with spring-tx.
 */
public final class TransactionDeadlines
    implements BeanPostProcessor, PriorityOrdered, TransactionExecutionListener {
  /** Some drivers count milliseconds in an int. */
  private static final Duration LONGEST = Duration.ofDays(1);

  private static final ThreadLocal<@Nullable Beginning> BEGINNING = new ThreadLocal<>();

  /**
   * A transaction that may yet have to wait for its connection.
   *
   * @param resources those that the thread had before, and whether each was in a transaction
   */
  private record Beginning(Deadlines deadlines, Map<ResourceHolderSupport, Boolean> resources) {}

  @Override
  public int getOrder() {
    return LOWEST_PRECEDENCE;
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof AbstractPlatformTransactionManager manager
        && !manager.getTransactionExecutionListeners().contains(this)) {
      List<TransactionExecutionListener> listeners =
          new ArrayList<>(manager.getTransactionExecutionListeners());
      listeners.add(this);
      manager.setTransactionExecutionListeners(listeners);
    }
    return bean;
  }

  @Override
  public void beforeBegin(TransactionExecution transaction) {
    // One that begins after the deadline, as to record the failure, is left alone.
    Deadlines deadlines = Deadlines.ahead();
    if (deadlines.timeLeft().isPresent()) {
      BEGINNING.set(new Beginning(deadlines, boundResources()));
    }
  }

  @Override
  public void afterBegin(TransactionExecution transaction, @Nullable Throwable failure) {
    Beginning beginning = BEGINNING.get();
    if (beginning == null) {
      return;
    }
    BEGINNING.remove();
    Deadlines deadlines = beginning.deadlines;
    Duration left =
        deadlines.timeLeft().map(time -> time.isNegative() ? Duration.ZERO : time).orElse(null);
    if (failure != null || left == null || transaction.isNested()) {
      return;
    }
    Runnable check =
        () -> {
          if (deadlines.failure() instanceof RuntimeException timeout) {
            throw timeout;
          }
        };
    // Its own are those that it has bound, or taken over as it does the request's entity manager.
    Watch watch = new Watch(check);
    boundResources()
        .forEach(
            (resource, inTransaction) -> {
              if (!inTransaction.equals(beginning.resources.get(resource))) {
                HibernateDeadline.apply(resource, shorten(resource, left) ? left : null, check);
                watch.add(resource);
              }
            });
    if (TransactionSynchronizationManager.isSynchronizationActive()) {
      TransactionSynchronizationManager.registerSynchronization(watch);
      deadlines.whenPassed(watch::expire);
    }
  }

  /** Keeps one transaction from beginning a statement, or its commit, after the deadline. */
  private static final class Watch implements TransactionSynchronization {
    private final Runnable check;

    @GuardedBy("this")
    private final List<ResourceHolderSupport> resources = new ArrayList<>();

    Watch(Runnable check) {
      this.check = check;
    }

    synchronized void add(ResourceHolderSupport resource) {
      resources.add(resource);
    }

    synchronized void expire() {
      resources.forEach(resource -> resource.setTimeoutInMillis(-1));
    }

    /** Not a TransactionException, after which Spring would not roll back. */
    @Override
    public void beforeCommit(boolean readOnly) {
      check.run();
    }

    /** The request's entity manager goes on to other transactions. */
    @Override
    public synchronized void afterCompletion(int status) {
      resources.clear();
    }
  }

  @Override
  public void afterCommit(TransactionExecution transaction, @Nullable Throwable failure) {
    if (failure == null && !transaction.isReadOnly() && !transaction.isNested()) {
      Deadlines.current().noteCommit();
    }
  }

  /** False if the resource keeps a timeout of its own. */
  private static boolean shorten(ResourceHolderSupport resource, Duration left) {
    Date own = resource.getDeadline();
    // Rounded up, so that Spring's own timeout never comes first.
    long millis = left.toMillis() + 2;
    if (left.compareTo(LONGEST) > 0
        || (own != null && own.toInstant().isBefore(Instant.now().plusMillis(millis)))) {
      return false;
    }
    // Spring hands JPA this time in milliseconds, and Hibernate would round under 500 to "no
    // timeout".
    resource.setTimeoutInMillis(
        HibernateDeadline.holdsEntityManager(resource) ? millis + 900 : millis);
    return true;
  }

  private static Map<ResourceHolderSupport, Boolean> boundResources() {
    Map<ResourceHolderSupport, Boolean> bound = new HashMap<>();
    for (Object resource : TransactionSynchronizationManager.getResourceMap().values()) {
      if (resource instanceof ResourceHolderSupport holder) {
        bound.put(holder, holder.isSynchronizedWithTransaction());
      }
    }
    return bound;
  }
}
