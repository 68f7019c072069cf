#include "cli/serve/server/server.hpp"

#include <cstring>
#include <set>

#include <fmt/format.h>
#include <httplib.h>

#include "cli/base/json.hpp"
#include "cli/base/output.hpp"
#include "cli/serve/server/admission.hpp"
#include "cli/serve/server/connections.hpp"
#include "cli/serve/server/process.hpp"
#include "cli/serve/server/site.hpp"

namespace cli {
namespace {

using httplib::Request;
using httplib::Response;

constexpr std::size_t kSpareThreads = 64;  // For the page's files, and to say "busy".
constexpr std::chrono::seconds kTimeToSend{30};
constexpr const char* kJson = "application/json";

std::string error_line(const std::string& message) {
  return json_line({{"error", {{"message", message}}}});
}

void refuse(Response& response, int status, const std::string& message) {
  response.status = status;
  response.set_content(error_line(message), kJson);
}

// With no length given, the library neither compresses a body nor cuts it into ranges.
void stream(Response& response, const std::string& type,
            const std::function<bool(httplib::DataSink&)>& provide) {
  response.status = 200;
  response.set_content_provider(type, [provide](std::size_t, httplib::DataSink& sink) {
    const bool whole = provide(sink);
    sink.done();
    return whole;
  });
}

// cpp-httplib 0.12 to 0.14.1 has no way to ask, but looks for the client before each write.
template <class Sink>
bool has_client(Sink& sink) {
  if constexpr (requires { sink.is_writable(); }) {
    return sink.is_writable();
  } else {
    return sink.write("", 0);
  }
}

class Server {
 public:
  Server(const ServeSettings& settings, const std::vector<std::string>& job_command)
      : settings_(settings),
        job_command_(job_command),
        free_(static_cast<std::ptrdiff_t>(settings.jobs)) {
    http_.new_task_queue = [this] { return new Connections(threads_); };
    // A connection that is kept would keep its thread.
    http_.set_keep_alive_max_count(1).set_keep_alive_timeout(2).set_tcp_nodelay(true);
    http_.set_default_headers(
        {{"Content-Security-Policy",
          "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; base-uri 'none'; "
          "form-action 'none'; frame-ancestors 'none'"},
         {"X-Content-Type-Options", "nosniff"},
         {"Referrer-Policy", "same-origin"},
         {"Cache-Control", "no-store"}});
    // The library's own options would let a second server share the port.
    http_.set_socket_options([this](int socket) {
      const int yes = 1;
      setsockopt(socket_ = socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    http_.set_pre_routing_handler([this](const Request& request, Response& response) {
      using Handled = httplib::Server::HandlerResponse;
      return answer_at_once(request, response) ? Handled::Handled : Handled::Unhandled;
    });
    http_.Post(".*", [this](const Request& request, Response& response,
                            const httplib::ContentReader& body) {
      start_job(request.path.substr(request.path.rfind('/') + 1), body, response);
    });
  }

  void listen() {
    errno = 0;
    const int port = settings_.port == 0 ? http_.bind_to_any_port(settings_.host)
                     : http_.bind_to_port(settings_.host, settings_.port) ? settings_.port
                                                                          : -1;
    // The library's queue of 5 would make a class that connects together wait for a second.
    if (port < 0 || ::listen(socket_, SOMAXCONN) != 0) {
      const bool taken = errno == EADDRINUSE || errno == EACCES;
      throw input::Error(
          input::Fault::unreadable,
          fmt::format("cannot listen on {}, port {}: {}", input::quoted(settings_.host),
                      settings_.port,
                      taken ? std::strerror(errno) : "this machine has no such address"),
          taken ? "Choose another with --port, or pass --port 0 for any that is free." : "");
    }
    const bool everywhere = settings_.host == "0.0.0.0" || settings_.host == "::";
    print(
        fmt::format("http://{}:{}/\n", everywhere ? "127.0.0.1" : url_host(settings_.host), port));
    flush();
    tell(
        fmt::format("Open that in a browser. Ctrl-C stops the server.\n"
                    "Up to {} jobs run at once, each for {} s and in {} MB.",
                    settings_.jobs, std::chrono::duration<double>(settings_.job_time).count(),
                    settings_.job_megabytes));
    if (threads_ <= settings_.jobs) {
      tell(fmt::format("warning: `ulimit -v` leaves room to answer only {} at once, so other "
                       "requests will wait",
                       threads_),
           Colour::yellow);
    }
    http_.listen_after_bind();
    throw input::Error(input::Fault::unreadable, "the server can accept no more connections");
  }

 private:
  // All but a job. This comes before the library reads a body, which it would do without limit.
  bool answer_at_once(const Request& request, Response& response) const {
    static const std::set<std::string> jobs{"/api/check",  "/api/run",    "/api/steps",
                                            "/api/report", "/api/verify", "/api/handout",
                                            "/api/mark"};
    const auto file = files_.find(request.path);
    const std::string type = request.get_header_value("Content-Type");
    if (const std::optional<std::string> why = foreign(request, settings_)) {
      refuse(response, 403, *why);
    } else if (file != files_.end() && (request.method == "GET" || request.method == "HEAD")) {
      stream(response, file->second.type, [&text = file->second.text](httplib::DataSink& sink) {
        return sink.write(text.data(), text.size());
      });
    } else if (request.method != "POST" || !jobs.contains(request.path)) {
      refuse(response, 404, "There is no such page.");
    } else if (!type.starts_with(kJson) && type != "application/octet-stream") {
      refuse(response, 415, "Send application/json, or a certificate as application/octet-stream.");
    } else {
      return false;
    }
    return true;
  }

  // A request that gets no job is still read, or its client might not see the refusal.
  void start_job(const std::string& kind, const httplib::ContentReader& body, Response& response) {
    std::vector<std::string> command = job_command_;
    command.push_back(kind);
    std::shared_ptr<JobProcess> job;
    std::string busy = "The server is busy. Try again in a moment.";
    try {
      job = JobProcess::start(std::move(command), free_);
    } catch (const std::system_error& error) {
      busy = "The server cannot start a job: " + error.code().message();
    }
    const std::size_t most = kind == "verify" ? kMostCertificateBytes : kMostRequestBytes;
    const auto deadline = std::chrono::steady_clock::now() + kTimeToSend;
    std::size_t size = 0;
    bool listens = job != nullptr;
    const bool whole = body([&](const char* bytes, std::size_t count) {
      size += count;
      listens = listens && size <= most && job->write({bytes, count});
      return size <= 2 * kMostCertificateBytes && std::chrono::steady_clock::now() < deadline;
    });
    if (size > most) {
      refuse(response, 413,
             fmt::format("This is larger than the playground's limit of {} kB.", most >> 10U));
    } else if (!whole) {
      refuse(response, 400, "The request did not arrive whole.");
    } else if (job == nullptr) {
      response.set_header("Retry-After", "1");
      refuse(response, 503, busy);
    } else {
      job->end_request();
      stream(response, kJson, [this, job](httplib::DataSink& sink) { return relay(*job, sink); });
    }
  }

  // The job ends when this returns, and so as soon as its client has gone.
  bool relay(JobProcess& job, httplib::DataSink& sink) const {
    const auto say = [&](const std::string& text) { return sink.write(text.data(), text.size()); };
    for (bool begun = false; has_client(sink) && job.age() < settings_.hard_time() + kTimeToSend;) {
      const std::optional<std::string> piece = job.read();
      if (piece && piece->empty()) {
        return begun || say(error_line(fmt::format(
                            "The job ended with no answer. It may have needed more than its {} MB.",
                            settings_.job_megabytes)));
      }
      if (piece) {
        begun = say(*piece);
      } else if (!begun && job.age() > settings_.hard_time()) {
        return say(error_line("This took longer than the playground allows."));
      }
    }
    return false;
  }

  const ServeSettings& settings_;
  const std::vector<std::string>& job_command_;
  const std::map<std::string, SiteFile> files_ = site_files();
  std::atomic<std::ptrdiff_t> free_;
  const std::size_t threads_ = Connections::affordable(settings_.jobs + kSpareThreads);
  int socket_ = -1;
  httplib::Server http_;
};

}  // namespace

void serve(const ServeSettings& settings, const std::vector<std::string>& job_command) {
  Server(settings, job_command).listen();
}

}  // namespace cli
