const key = 'dummy';

/** The variables, and the files of the home folder, that point each client at `url` and switch off its other traffic. */
export function clientSettings(url, { retries }) {
  const env = {
    ANTHROPIC_BASE_URL: url,
    ANTHROPIC_API_KEY: key,
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
    CLAUDE_CODE_DISABLE_OFFICIAL_MARKETPLACE_AUTOINSTALL: '1',
    DISABLE_ERROR_REPORTING: '1',
    DISABLE_TELEMETRY: '1',
    DISABLE_UPDATES: '1',
    ENABLE_CLAUDEAI_MCP_SERVERS: 'false',
    ENABLE_TOOL_SEARCH: 'false',
    ...(retries ? {} : { CLAUDE_CODE_MAX_RETRIES: '0' }),

    MOCK_KEY: key,

    GOOGLE_GEMINI_BASE_URL: url,
    GEMINI_API_KEY: key,
    GEMINI_CLI_TRUST_WORKSPACE: 'true',
    GEMINI_TELEMETRY_ENABLED: 'false',
    // The same as `-m`, but it also reaches a Gemini that Stepchart starts.
    GEMINI_MODEL: 'gemini-2.5-flash',
  };
  return {
    env,
    files: { '.codex/config.toml': codexSettings(url, retries), '.gemini/settings.json': geminiSettings(retries) },
  };
}

const unwantedCodexFeatures = [
  'api_key_cyber_access_programs',
  'api_key_model_discovery',
  'apps',
  'daemon_auto_start',
  'daemon_updates',
  'in_app_updates',
  'model_catalog_lookup',
  'plugin_sharing',
  'plugins',
  'remote_plugin',
  'skill_mcp_dependency_install',
  'system_proxy_fallback',
  'tool_suggest',
  'unbounded_connection_retries',
];

function codexSettings(url, retries) {
  return `model_provider = "mock"
model = "mock-model"
chatgpt_base_url = "${url}/chatgpt/"
cli_auth_credentials_store = "file"
mcp_oauth_credentials_store = "file"
check_for_update_on_startup = false
# On a busy machine, the one second that Codex would give a server is too little.
mcp_optional_startup_grace_ms = 0
web_search = "disabled"
analytics.enabled = false
feedback.enabled = false
otel = { exporter = "none", metrics_exporter = "none", trace_exporter = "none" }

[features]
${unwantedCodexFeatures.map((feature) => `${feature} = false`).join('\n')}

[model_providers.mock]
name = "mock"
wire_api = "responses"
base_url = "${url}/v1"
env_key = "MOCK_KEY"
${retries ? '' : 'request_max_retries = 0\nstream_max_retries = 0\n'}`;
}

function geminiSettings(retries) {
  const settings = {
    advanced: { ignoreLocalEnv: true },
    general: { enableAutoUpdate: false, enableAutoUpdateNotification: false, maxAttempts: retries ? undefined : 1 },
    privacy: { usageStatisticsEnabled: false },
    security: { auth: { selectedType: 'gemini-api-key' } },
    telemetry: { enabled: false },
    tools: { useRipgrep: false },
  };
  return JSON.stringify(settings, null, 2);
}
