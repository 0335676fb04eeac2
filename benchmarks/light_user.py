"""A user with no browser, who speaks Streamlit's protocol and so costs next to nothing."""

import time

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect


class LightUser:
    def __init__(self, url, page, study_id):
        address = f"{url.replace('http', 'ws', 1)}/_stcore/stream"
        self._socket = connect(address, subprotocols=["streamlit"], max_size=None, proxy=None)
        self._page, self._query, self._controls = page, f"study={study_id}", {}
        self._run(BackMsg())

    def change(self, label, value):
        """Sets a number box or a slider. Returns the seconds until the page is drawn again."""
        kind, control = self._controls[label]
        message = BackMsg()
        state = message.rerun_script.widget_states.widgets.add(id=control)
        if kind == "slider":
            state.double_array_value.data.append(value)
        else:
            state.string_value = str(value)
        return self._run(message)

    def close(self):
        self._socket.close()

    def _run(self, message):
        message.rerun_script.page_name = self._page
        message.rerun_script.query_string = self._query
        start, charts = time.perf_counter(), 0
        self._socket.send(message.SerializeToString())
        while not (reply := ForwardMsg.FromString(self._socket.recv(120))).HasField(
            "script_finished"
        ):
            if reply.HasField("page_info_changed"):
                self._query = reply.page_info_changed.query_string
            element = reply.delta.new_element
            kind = element.WhichOneof("type")
            charts += kind == "plotly_chart"
            if kind in ("text_input", "slider"):
                self._controls[getattr(element, kind).label] = kind, getattr(element, kind).id
        assert charts, "the page drew no result"
        return time.perf_counter() - start
