/* The C++ library's timed waits. This suite runs under `is31sim exec`. */
extern "C" {
#include "tests/support/runner.h"
}

#include <condition_variable>
#include <future>
#include <shared_mutex>
#include <thread>

using namespace std::chrono_literals;
using std::chrono::steady_clock;

static void assert_minutes_since(steady_clock::time_point start, long minutes)
{
    ck_assert_int_eq(std::chrono::duration_cast<std::chrono::milliseconds>(steady_clock::now() - start).count(),
                     minutes * 60000);
}

START_TEST(a_future_times_out_and_then_is_ready)
{
    const auto start = steady_clock::now();
    auto task = std::async(std::launch::async, [] { std::this_thread::sleep_for(30min); });
    ck_assert(task.wait_for(10min) == std::future_status::timeout);
    assert_minutes_since(start, 10);
    ck_assert(task.wait_until(std::chrono::system_clock::now() + 10min) == std::future_status::timeout);
    assert_minutes_since(start, 20);
    ck_assert(task.wait_for(1h) == std::future_status::ready);
    assert_minutes_since(start, 30);
}
END_TEST

template <class Mutex> static void assert_waits_for_holder()
{
    Mutex mutex;
    const auto start = steady_clock::now();
    std::thread holder([&] {
        const std::lock_guard<Mutex> guard(mutex);
        std::this_thread::sleep_for(30min);
    });
    std::this_thread::sleep_for(1min);
    ck_assert(!mutex.try_lock_for(9min));
    assert_minutes_since(start, 10);
    ck_assert(mutex.try_lock_until(std::chrono::system_clock::now() + 1h));
    assert_minutes_since(start, 30);
    mutex.unlock();
    holder.join();
}

START_TEST(a_mutex_times_out_and_then_is_taken)
{
    assert_waits_for_holder<std::timed_mutex>();
}
END_TEST

START_TEST(so_does_a_shared_one)
{
    assert_waits_for_holder<std::shared_timed_mutex>();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_future_times_out_and_then_is_ready);
    tcase_add_test(tests, a_mutex_times_out_and_then_is_taken);
    tcase_add_test(tests, so_does_a_shared_one);
}
