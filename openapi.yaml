openapi: 3.1.0
info:
  title: Stationkeeper
  summary: Telemetry in, verified stationkeeping commands out
  version: 0.2.0
paths:
  /healthz:
    get:
      tags:
      - health
      summary: Alive
      operationId: alive
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                additionalProperties:
                  type: string
                type: object
                title: Response Alive
        default:
          $ref: '#/components/responses/Problem'
  /readyz:
    get:
      tags:
      - health
      summary: Ready
      description: 200 when the database, the broker and a worker all answer; otherwise 503, naming what does not.
      operationId: ready
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema: {}
        default:
          $ref: '#/components/responses/Problem'
  /v1/spacecraft/{id}:
    put:
      tags:
      - spacecraft
      summary: Put Spacecraft
      description: 'Register or replace a spacecraft. A change that bears on safety supersedes its groups'' unclaimed
        command sets.


        Repeating the configured mass_kg leaves the propellant ledger alone.'
      operationId: put_spacecraft
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Id
      - name: if-match
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 2000
          - type: 'null'
          description: The ETag of its GET; 412 if it has changed since
          title: If-Match
        description: The ETag of its GET; 412 if it has changed since
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Spacecraft'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredSpacecraft'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
    get:
      tags:
      - spacecraft
      summary: Get Spacecraft
      operationId: get_spacecraft
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredSpacecraft'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
    delete:
      tags:
      - spacecraft
      summary: Retire Spacecraft
      description: It must be in no group. Its records stay.
      operationId: retire_spacecraft
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      responses:
        '204':
          description: Successful Response
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/spacecraft:
    get:
      tags:
      - spacecraft
      summary: List Spacecraft
      operationId: list_spacecraft
      security:
      - HTTPBearer: []
      parameters:
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_StoredSpacecraft_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/spacecraft/{id}/masses:
    post:
      tags:
      - spacecraft
      summary: Report Gauging
      description: The propellant ledger counts from this gauging on. The configured mass_kg stays as it is.
      operationId: report_gauging
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Gauging'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredSpacecraft'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/spacecraft/{id}/burns:
    post:
      tags:
      - spacecraft
      summary: Report Burn
      description: Report a burn that this service did not command, so that fits and predictions include it.
      operationId: report_burn
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OutsideBurn'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredBurn'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
    get:
      tags:
      - spacecraft
      summary: List Burns
      operationId: list_burns
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_StoredBurn_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/spacecraft/{id}/burns/{burn_id}/withdraw:
    post:
      tags:
      - spacecraft
      summary: Withdraw Burn
      description: It stays on record, but no fit, prediction or ledger counts it.
      operationId: withdraw_burn
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: burn_id
        in: path
        required: true
        schema:
          type: string
          title: Burn Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Rejection'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredBurn'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/spacecraft/{id}/calibrations:
    get:
      tags:
      - spacecraft
      summary: List Calibrations
      operationId: list_calibrations
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Calibration_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/spacecraft/{id}/propellant:
    get:
      tags:
      - spacecraft
      summary: Get Propellant Ledger
      description: The latest burns, oldest first, each with the mass that it leaves.
      operationId: get_propellant_ledger
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          default: 1000
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Ledger'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/spacecraft/{id}/contacts:
    put:
      tags:
      - spacecraft
      summary: Put Contacts
      description: Replace the times at which the spacecraft can be uplinked to.
      operationId: put_contacts
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: if-match
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 2000
          - type: 'null'
          description: The ETag of its GET; 412 if it has changed since
          title: If-Match
        description: The ETag of its GET; 412 if it has changed since
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Contacts'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contacts'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - uplink
      - operator
    get:
      tags:
      - spacecraft
      summary: Get Contacts
      operationId: get_contacts
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contacts'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
      - uplink
  /v1/spacecraft/{id}/telemetry:
    post:
      tags:
      - telemetry
      summary: Post Telemetry
      description: Good rows are kept and bad ones listed. If no row is usable, the answer is 422.
      operationId: post_telemetry
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          default: false
          title: Dry Run
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Receipt'
        default:
          $ref: '#/components/responses/Problem'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Telemetry'
      x-roles:
      - telemetry
      - operator
  /v1/spacecraft/{id}/tracking:
    post:
      tags:
      - telemetry
      summary: Post Tracking
      description: Ground tracking. Each value counts as one measurement.
      operationId: post_tracking
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          default: false
          title: Dry Run
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Receipt'
        default:
          $ref: '#/components/responses/Problem'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Tracking'
      x-roles:
      - telemetry
      - operator
  /v1/spacecraft/{id}/relative-measurements:
    post:
      tags:
      - telemetry
      summary: Post Relative Measurements
      description: Measurements of this spacecraft by another. Cycles use them where the observer is in the group.
      operationId: post_relative_measurements
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          default: false
          title: Dry Run
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Receipt'
        default:
          $ref: '#/components/responses/Problem'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RelativeMeasurements'
      x-roles:
      - telemetry
      - operator
  /v1/spacecraft/{id}/telemetry/files:
    post:
      tags:
      - telemetry
      summary: Post Telemetry File
      description: The file, gzipped or not, is the body or a form's one file. A form may hold the options too.
      operationId: post_telemetry_file
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: frame
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - GCRF
            - EME2000
            - ITRF
            - TEME
            - TOD
            type: string
          - type: 'null'
          title: Frame
      - name: time_scale
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - UTC
            - TAI
            - TT
            - GPS
            type: string
          - type: 'null'
          title: Time Scale
      - name: object
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: 'null'
          description: Which one, if the file has several
          title: Object
        description: Which one, if the file has several
      - name: sigma_position_m
        in: query
        required: false
        schema:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          description: Of each axis; estimated if absent
          title: Sigma Position M
        description: Of each axis; estimated if absent
      - name: sigma_velocity_m_s
        in: query
        required: false
        schema:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Sigma Velocity M S
      - name: use_velocity
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: false keeps the positions alone
          title: Use Velocity
        description: false keeps the positions alone
      - name: columns
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 2000
          - type: 'null'
          description: In order, as date,time,x,y,z,-,quality; or by name, as x=East
          title: Columns
        description: In order, as date,time,x,y,z,-,quality; or by name, as x=East
      - name: position_unit
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - m
            - km
            type: string
          - type: 'null'
          title: Position Unit
      - name: velocity_unit
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - m/s
            - km/s
            - dm/s
            type: string
          - type: 'null'
          title: Velocity Unit
      - name: date_order
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - dmy
            - mdy
            - ymd
            type: string
          - type: 'null'
          title: Date Order
      - name: time_format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - unix
            - unix_ms
            - unix_us
            - unix_ns
            - gps_seconds
            - mjd
            - jd
            - spreadsheet
            type: string
          - type: 'null'
          description: Of a time that is a plain number
          title: Time Format
        description: Of a time that is a plain number
      - name: good_quality
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: 'null'
          description: The quality column's values that mean a fix, as 3,4
          title: Good Quality
        description: The quality column's values that mean a fix, as 3,4
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          description: Show how the file is understood, and store nothing
          default: false
          title: Dry Run
        description: Show how the file is understood, and store nothing
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Receipt'
        default:
          $ref: '#/components/responses/Problem'
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
      x-roles:
      - telemetry
      - operator
  /v1/spacecraft/{id}/telemetry/batches:
    get:
      tags:
      - telemetry
      summary: List Batches
      operationId: list_batches
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Batch_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/spacecraft/{id}/telemetry/batches/{batch_id}/withdraw:
    post:
      tags:
      - telemetry
      summary: Withdraw Batch
      description: The rows stay stored, but later fits leave them out. The spacecraft's unclaimed command sets
        are superseded.
      operationId: withdraw_batch
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: batch_id
        in: path
        required: true
        schema:
          type: string
          title: Batch Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Rejection'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Batch'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/spacecraft/{id}/orbit-determinations:
    post:
      tags:
      - orbits
      summary: Determine Orbit
      operationId: determine_orbit
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: wait=N holds the answer until the work is done or N seconds pass
          default: ''
          title: Prefer
        description: wait=N holds the answer until the work is done or N seconds pass
      requestBody:
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/OrbitRequest'
              - type: 'null'
              title: Body
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
    get:
      tags:
      - orbits
      summary: List Orbits
      operationId: list_orbits
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Orbit_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/spacecraft/{id}/scores:
    get:
      tags:
      - orbits
      summary: List Scores
      description: How earlier predictions came true, as later orbits found. They scale the process noise of the
        next ones.
      operationId: list_scores
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Score_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/orbit-determinations/{id}:
    get:
      tags:
      - orbits
      summary: Get Orbit
      operationId: get_orbit
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Orbit'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/orbit-determinations/{id}/residuals:
    get:
      tags:
      - orbits
      summary: Get Residuals
      description: '`points` thins the used and the rejected to about so many each, keeping the extremes.'
      operationId: get_residuals
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: points
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            minimum: 50
          - type: 'null'
          title: Points
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Residuals'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/orbit-determinations/{id}/states:
    get:
      tags:
      - orbits
      summary: Get Smoothed States
      description: The fitted, or smoothed, state at each measurement.
      operationId: get_smoothed_states
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Ephemeris'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/propagations:
    post:
      tags:
      - orbits
      summary: Propagate
      operationId: propagate
      security:
      - HTTPBearer: []
      parameters:
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: wait=N holds the answer until the work is done or N seconds pass
          default: ''
          title: Prefer
        description: wait=N holds the answer until the work is done or N seconds pass
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PropagationRequest'
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/propagations/{id}:
    get:
      tags:
      - orbits
      summary: Get Propagation
      description: Every format but `csv` has the covariance, if there is one. `ocm` and `itc` are always in EME2000.
      operationId: get_propagation
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - oem
          - oem-xml
          - ocm
          - itc
          - csv
          type: string
          default: json
          title: Format
      - name: purpose
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - operational
            - candidate
            type: string
          - type: 'null'
          description: Gives an OCM the form of TraCSS, and names an ITC file
          title: Purpose
        description: Gives an OCM the form of TraCSS, and names an ITC file
      - name: catalog_number
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            minimum: 1
            exclusiveMaximum: 1000000000
          - type: 'null'
          description: For an OCM or ITC file
          title: Catalog Number
        description: For an OCM or ITC file
      - name: international_designator
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: 'null'
          description: For an OCM, as are those that follow
          title: International Designator
        description: For an OCM, as are those that follow
      - name: originator
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: 'null'
          title: Originator
      - name: originator_phone
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: 'null'
          title: Originator Phone
      - name: originator_email
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: 'null'
          title: Originator Email
      - name: originator_address
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: 'null'
          title: Originator Address
      - name: operator
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: 'null'
          title: Operator
      - name: owner
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: 'null'
          title: Owner
      - name: country
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: 'null'
          title: Country
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Propagation'
            text/plain:
              schema:
                type: string
            text/csv:
              schema:
                type: string
            application/xml:
              schema:
                type: string
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/stations/{id}:
    put:
      tags:
      - stations and environment
      summary: Put Station
      operationId: put_station
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Id
      - name: if-match
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 2000
          - type: 'null'
          description: The ETag of its GET; 412 if it has changed since
          title: If-Match
        description: The ETag of its GET; 412 if it has changed since
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Station'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredStation'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
    get:
      tags:
      - stations and environment
      summary: Get Station
      operationId: get_station
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredStation'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/stations:
    get:
      tags:
      - stations and environment
      summary: List Stations
      operationId: list_stations
      security:
      - HTTPBearer: []
      parameters:
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_StoredStation_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/environment:
    get:
      tags:
      - stations and environment
      summary: Get Environment
      description: The versions that a job would use now.
      operationId: get_environment
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Environment'
        default:
          $ref: '#/components/responses/Problem'
      security:
      - HTTPBearer: []
      x-roles:
      - viewer
      - operator
      - approver
  /v1/environment/files:
    post:
      tags:
      - stations and environment
      summary: Upload Environment File
      description: An IERS finals2000A file, or CelesTrak's space-weather or Earth-orientation file; gzipped or
        not.
      operationId: upload_environment_file
      security:
      - HTTPBearer: []
      parameters:
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EnvironmentVersion'
        default:
          $ref: '#/components/responses/Problem'
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
      x-roles:
      - operator
  /v1/environment/refreshes:
    post:
      tags:
      - stations and environment
      summary: Refresh Environment
      operationId: refresh_environment
      security:
      - HTTPBearer: []
      parameters:
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: wait=N holds the answer until the work is done or N seconds pass
          default: ''
          title: Prefer
        description: wait=N holds the answer until the work is done or N seconds pass
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Refresh'
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/environment/versions:
    get:
      tags:
      - stations and environment
      summary: List Environment Versions
      operationId: list_environment_versions
      security:
      - HTTPBearer: []
      parameters:
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_EnvironmentVersion_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/environment/versions/{id}:
    get:
      tags:
      - stations and environment
      summary: Get Environment Version
      operationId: get_environment_version
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EnvironmentVersion'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/groups/{id}:
    put:
      tags:
      - groups
      summary: Put Group
      description: 'Make or replace a group. A change that bears on safety supersedes its unclaimed command sets.


        With a second approver required, a looser approval waits as pending_approval until it is confirmed.'
      operationId: put_group
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Id
      - name: if-match
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 2000
          - type: 'null'
          description: The ETag of its GET; 412 if it has changed since
          title: If-Match
        description: The ETag of its GET; 412 if it has changed since
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Group'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredGroup'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
    get:
      tags:
      - groups
      summary: Get Group
      operationId: get_group
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredGroup'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
    delete:
      tags:
      - groups
      summary: Retire Group
      description: Free the members for other groups. The group's cycles and audit trails stay.
      operationId: retire_group
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      responses:
        '204':
          description: Successful Response
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/groups:
    get:
      tags:
      - groups
      summary: List Groups
      operationId: list_groups
      security:
      - HTTPBearer: []
      parameters:
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_StoredGroup_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/groups/{id}/approval/confirm:
    post:
      tags:
      - groups
      summary: Confirm Approval
      description: A second person puts the group's pending_approval in force, by repeating it.
      operationId: confirm_approval
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Confirmation'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredGroup'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - approver
  /v1/groups/{id}/approval/decline:
    post:
      tags:
      - groups
      summary: Decline Approval
      description: Drop the group's pending_approval. The rule in force stays.
      operationId: decline_approval
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Rejection'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredGroup'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
      - approver
  /v1/groups/{id}/hold:
    post:
      tags:
      - groups
      summary: Hold Group
      description: Until it is released, no cycle plans for it and no set of it is handed over. What is on board
        still flies.
      operationId: hold_group
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Rejection'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredGroup'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
      - approver
  /v1/groups/{id}/release:
    post:
      tags:
      - groups
      summary: Release Group
      operationId: release_group
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Rejection'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredGroup'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/groups/{id}/outlook:
    get:
      tags:
      - groups
      summary: Get Outlook
      description: 'Whether the group will keep its limits. Prefer: wait holds the answer until it has every change
        made so far.'
      operationId: get_outlook
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: wait=N holds the answer until the work is done or N seconds pass
          default: ''
          title: Prefer
        description: wait=N holds the answer until the work is done or N seconds pass
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Outlook'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/groups/{id}/cycles:
    post:
      tags:
      - groups
      summary: Start Cycle
      description: The job succeeds whenever a cycle was recorded, also one that is rejected or failed.
      operationId: start_cycle
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: wait=N holds the answer until the work is done or N seconds pass
          default: ''
          title: Prefer
        description: wait=N holds the answer until the work is done or N seconds pass
      requestBody:
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/CycleRequest'
              - type: 'null'
              title: Body
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
    get:
      tags:
      - groups
      summary: List Cycles
      operationId: list_cycles
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          description: The dry runs instead
          default: false
          title: Dry Run
        description: The dry runs instead
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Cycle_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/cycles/{id}:
    get:
      tags:
      - groups
      summary: Get Cycle
      operationId: get_cycle
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Cycle'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/cycles/{id}/waive:
    post:
      tags:
      - groups
      summary: Waive Cycle
      description: Accept the miss of a rejected cycle's best effort, which becomes proposed command sets.
      operationId: waive_cycle
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Rejection'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Cycle'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - approver
  /v1/cycles/{id}/audit:
    get:
      tags:
      - groups
      summary: Get Audit Trail
      operationId: get_audit_trail
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AuditTrail'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/command-sets:
    get:
      tags:
      - command sets
      summary: List Command Sets
      operationId: list_command_sets
      security:
      - HTTPBearer: []
      parameters:
      - name: status
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - proposed
            - approved
            - claimed
            - uplinked
            - executed
            - rejected
            - superseded
            - expired
            - in_doubt
            - cancelled
            type: string
          - type: 'null'
          title: Status
      - name: spacecraft_id
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: 'null'
          title: Spacecraft Id
      - name: group_id
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: 'null'
          title: Group Id
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_CommandSet_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
      - uplink
  /v1/command-sets/{id}:
    get:
      tags:
      - command sets
      summary: Get Command Set
      description: '`canonical` gives the bytes whose SHA-256 is the digest.'
      operationId: get_command_set
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - opm
          - opm-xml
          - csv
          - canonical
          type: string
          default: json
          title: Format
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CommandSet'
            text/plain:
              schema:
                type: string
            text/csv:
              schema:
                type: string
            application/xml:
              schema:
                type: string
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
      - uplink
  /v1/command-sets/{id}/approve:
    post:
      tags:
      - command sets
      summary: Approve
      operationId: approve
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Approval'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CommandSet'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - approver
  /v1/command-sets/{id}/reject:
    post:
      tags:
      - command sets
      summary: Reject
      operationId: reject
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Rejection'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CommandSet'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - approver
      - operator
  /v1/uplink/claims:
    post:
      tags:
      - command sets
      summary: Claim
      description: 'Take the most urgent approved set. Report it as uplinked within the lease, or it becomes in_doubt.


        If things have changed since a set was judged, it is judged again first. Prefer: wait waits for that.'
      operationId: claim
      security:
      - HTTPBearer: []
      parameters:
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: wait=N holds the answer until the work is done or N seconds pass
          default: ''
          title: Prefer
        description: wait=N holds the answer until the work is done or N seconds pass
      requestBody:
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/ClaimRequest'
              - type: 'null'
              title: Body
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Claim'
        default:
          $ref: '#/components/responses/Problem'
        '204':
          description: Nothing to uplink; with Retry-After, not yet
      x-roles:
      - uplink
  /v1/command-sets/{id}/uplinked:
    post:
      tags:
      - command sets
      summary: Report Uplinked
      operationId: report_uplinked
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Uplinked'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CommandSet'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - uplink
  /v1/command-sets/{id}/in-doubt:
    post:
      tags:
      - command sets
      summary: Report In Doubt
      description: The claimant could not send the whole set, or does not know whether it did.
      operationId: report_in_doubt
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Doubt'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CommandSet'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - uplink
  /v1/command-sets/{id}/executed:
    post:
      tags:
      - command sets
      summary: Report Executed
      operationId: report_executed
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/api__models__command_sets__Execution'
              - type: 'null'
              title: Body
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CommandSet'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - uplink
      - operator
  /v1/command-sets/{id}/cancelled:
    post:
      tags:
      - command sets
      summary: Report Cancelled
      description: The commands have been taken off the on-board queue.
      operationId: report_cancelled
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Cancellation'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CommandSet'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - uplink
      - operator
  /v1/command-sets/{id}/resolve:
    post:
      tags:
      - command sets
      summary: Resolve
      description: 'Say what became of an in_doubt set: it becomes uplinked or rejected.'
      operationId: resolve
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Resolution'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CommandSet'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/fleet:
    get:
      tags:
      - overview
      summary: Get Fleet
      description: Each group's margins, age of telemetry, next burn, open command sets, propellant and alerts.
      operationId: get_fleet
      security:
      - HTTPBearer: []
      parameters:
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_GroupStatus_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/groups/{id}/tracks:
    get:
      tags:
      - overview
      summary: Get Tracks
      description: The cycles' predictions, each from its fitted orbits until the next cycle, back from the latest
        as_of.
      operationId: get_tracks
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: days
        in: query
        required: false
        schema:
          type: number
          maximum: 3700
          minimum: 0
          default: 30
          title: Days
      - name: points
        in: query
        required: false
        schema:
          type: integer
          maximum: 20000
          minimum: 50
          description: About the most in each series
          default: 1500
          title: Points
        description: About the most in each series
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Tracks'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/cycles/{id}/prediction:
    get:
      tags:
      - overview
      summary: Get Prediction
      operationId: get_prediction
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: points
        in: query
        required: false
        schema:
          type: integer
          maximum: 20000
          minimum: 50
          description: About the most in each series
          default: 1500
          title: Points
        description: About the most in each series
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Prediction'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/example-scenarios:
    get:
      tags:
      - overview
      summary: List Example Scenarios
      description: Bodies for POST /v1/simulations.
      operationId: list_example_scenarios
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Example_'
        default:
          $ref: '#/components/responses/Problem'
      security:
      - HTTPBearer: []
      x-roles:
      - viewer
      - operator
      - approver
  /v1/slot-designs:
    post:
      tags:
      - studies
      summary: Design Slot
      description: Answers at once. A slot that cannot fit is refused with the reason.
      operationId: design_slot
      security:
      - HTTPBearer: []
      parameters:
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SlotWish'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SlotDesign'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/formation-designs:
    post:
      tags:
      - studies
      summary: Design Formation
      operationId: design_formation
      security:
      - HTTPBearer: []
      parameters:
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: wait=N holds the answer until the work is done or N seconds pass
          default: ''
          title: Prefer
        description: wait=N holds the answer until the work is done or N seconds pass
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FormationWish'
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/formation-designs/{id}:
    get:
      tags:
      - studies
      summary: Get Formation Design
      operationId: get_formation_design
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FormationDesign'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/groups/{id}/line-of-sight:
    post:
      tags:
      - studies
      summary: Study Line Of Sight
      description: Predict violations, and find the front of recovery options.
      operationId: study_line_of_sight
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: wait=N holds the answer until the work is done or N seconds pass
          default: ''
          title: Prefer
        description: wait=N holds the answer until the work is done or N seconds pass
      requestBody:
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/SightRequest'
              - type: 'null'
              title: Body
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/line-of-sight/{id}:
    get:
      tags:
      - studies
      summary: Get Line Of Sight
      operationId: get_line_of_sight
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SightStudy'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/line-of-sight/{id}/choose:
    post:
      tags:
      - studies
      summary: Choose Line Of Sight Option
      description: Runs a cycle that verifies the option and proposes its command set.
      operationId: choose_line_of_sight_option
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: wait=N holds the answer until the work is done or N seconds pass
          default: ''
          title: Prefer
        description: wait=N holds the answer until the work is done or N seconds pass
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SightChoice'
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/simulations:
    post:
      tags:
      - studies
      summary: Start Simulation
      operationId: start_simulation
      security:
      - HTTPBearer: []
      parameters:
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: wait=N holds the answer until the work is done or N seconds pass
          default: ''
          title: Prefer
        description: wait=N holds the answer until the work is done or N seconds pass
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Scenario'
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/simulations/{id}:
    get:
      tags:
      - studies
      summary: Get Simulation
      description: As HTML, the report is one file with its plots that opens offline.
      operationId: get_simulation
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - html
          type: string
          default: json
          title: Format
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Simulation'
            text/html: {}
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/jobs:
    get:
      tags:
      - jobs
      summary: List Jobs
      operationId: list_jobs
      security:
      - HTTPBearer: []
      parameters:
      - name: status
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - queued
            - running
            - succeeded
            - failed
            type: string
          - type: 'null'
          title: Status
      - name: kind
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: 'null'
          title: Kind
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Job_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/jobs/{id}:
    get:
      tags:
      - jobs
      summary: Get Job
      operationId: get_job
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: wait=N holds the answer until the work is done or N seconds pass
          default: ''
          title: Prefer
        description: wait=N holds the answer until the work is done or N seconds pass
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/jobs/{id}/cancel:
    post:
      tags:
      - jobs
      summary: Cancel Job
      description: The job ends as failed, and nothing of it is stored.
      operationId: cancel_job
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/alerts:
    get:
      tags:
      - events
      summary: List Alerts
      operationId: list_alerts
      security:
      - HTTPBearer: []
      parameters:
      - name: open
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Open
      - name: group_id
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: 'null'
          title: Group Id
      - name: spacecraft_id
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: 'null'
          title: Spacecraft Id
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Alert_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/alerts/{id}/acknowledge:
    post:
      tags:
      - events
      summary: Acknowledge Alert
      operationId: acknowledge_alert
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Alert'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/webhooks:
    post:
      tags:
      - events
      summary: Create Webhook
      operationId: create_webhook
      security:
      - HTTPBearer: []
      parameters:
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewWebhook'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookWithSecret'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - admin
    get:
      tags:
      - events
      summary: List Webhooks
      operationId: list_webhooks
      security:
      - HTTPBearer: []
      parameters:
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Webhook_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - admin
  /v1/webhooks/{id}:
    delete:
      tags:
      - events
      summary: Delete Webhook
      operationId: delete_webhook
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      responses:
        '204':
          description: Successful Response
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - admin
  /v1/webhooks/{id}/deliveries:
    get:
      tags:
      - events
      summary: List Deliveries
      operationId: list_deliveries
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Delivery_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - admin
  /v1/events:
    get:
      tags:
      - events
      summary: Stream Events
      description: 'Server-sent events: those that webhooks get, in order. Without Last-Event-ID it starts now.'
      operationId: stream_events
      security:
      - HTTPBearer: []
      parameters:
      - name: seconds
        in: query
        required: false
        schema:
          type: number
          maximum: 300
          minimum: 0
          description: Then it ends, so the token is checked anew
          default: 60
          title: Seconds
        description: Then it ends, so the token is checked anew
      - name: last-event-id
        in: header
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 4611686018427387904
            minimum: 0
          - type: 'null'
          description: Resume after this; 0 is the start
          title: Last-Event-Id
        description: Resume after this; 0 is the start
      responses:
        '200':
          description: Successful Response
          content:
            text/event-stream: {}
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
      - uplink
  /v1/audit:
    get:
      tags:
      - record
      summary: List Audit Entries
      description: By chain and sequence. Chains are cycles' ids, spacecraft:ID, group:ID and service.
      operationId: list_audit_entries
      security:
      - HTTPBearer: []
      parameters:
      - name: chain
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          title: Chain
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_ChainEntry_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/cycles/{id}/replays:
    post:
      tags:
      - record
      summary: Replay Cycle
      description: Compute a cycle again from its recorded inputs, and compare the commands.
      operationId: replay_cycle
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: wait=N holds the answer until the work is done or N seconds pass
          default: ''
          title: Prefer
        description: wait=N holds the answer until the work is done or N seconds pass
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - operator
  /v1/replays/{id}:
    get:
      tags:
      - record
      summary: Get Replay
      operationId: get_replay
      security:
      - HTTPBearer: []
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          title: Id
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Replay'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - viewer
      - operator
      - approver
  /v1/me:
    get:
      tags:
      - tokens
      summary: Whoami
      operationId: whoami
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Bearer'
        default:
          $ref: '#/components/responses/Problem'
      security:
      - HTTPBearer: []
      x-roles:
      - viewer
      - operator
      - approver
      - uplink
      - telemetry
  /v1/tokens:
    post:
      tags:
      - tokens
      summary: Create Token
      operationId: create_token
      security:
      - HTTPBearer: []
      parameters:
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: The same key and request give the first answer again
          title: Idempotency-Key
        description: The same key and request give the first answer again
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewToken'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TokenWithSecret'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - admin
    get:
      tags:
      - tokens
      summary: List Tokens
      operationId: list_tokens
      security:
      - HTTPBearer: []
      parameters:
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: next_cursor of the page before
          title: Cursor
        description: next_cursor of the page before
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          title: Limit
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Token_'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - admin
  /v1/tokens/{name}:
    delete:
      tags:
      - tokens
      summary: Revoke Token
      operationId: revoke_token
      security:
      - HTTPBearer: []
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          title: Name
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Token'
        default:
          $ref: '#/components/responses/Problem'
      x-roles:
      - admin
  /metrics:
    get:
      tags:
      - health
      summary: Get Metrics
      description: 'For Prometheus: this process''s requests, and the whole installation''s state.'
      operationId: get_metrics
      responses:
        '200':
          description: Successful Response
          content:
            text/plain:
              schema:
                type: string
        default:
          $ref: '#/components/responses/Problem'
      security:
      - HTTPBearer: []
      x-roles:
      - viewer
      - operator
      - approver
components:
  schemas:
    Alert:
      properties:
        id:
          type: string
          title: Id
        kind:
          type: string
          enum:
          - box_violation
          - separation_violation
          - unreported_burn
          - failed_burn
          - low_propellant
          - uplink_deadline
          - in_doubt
          - cycle_failed
          - outlook_at_risk
          - outlook_unknown
          - set_refused
          title: Kind
        message:
          type: string
          title: Message
        group_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Group Id
        spacecraft_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Spacecraft Id
        cycle_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Cycle Id
        open:
          type: boolean
          title: Open
        acknowledged_by:
          anyOf:
          - type: string
          - type: 'null'
          title: Acknowledged By
        created_at:
          type: string
          title: Created At
      additionalProperties: true
      type: object
      required:
      - id
      - kind
      - message
      - group_id
      - spacecraft_id
      - cycle_id
      - open
      - acknowledged_by
      - created_at
      title: Alert
    Approval:
      properties:
        digest:
          type: string
          maxLength: 2000
          minLength: 1
          title: Digest
      additionalProperties: false
      type: object
      required:
      - digest
      title: Approval
    AreaCommand:
      properties:
        id:
          type: string
          title: Id
        kind:
          type: string
          const: drag_area
          title: Kind
        start:
          type: string
          title: Start
        area_m2:
          type: number
          title: Area M2
      additionalProperties: true
      type: object
      required:
      - id
      - kind
      - start
      - area_m2
      title: AreaCommand
    AuditEntry:
      properties:
        sequence:
          type: integer
          title: Sequence
        time:
          type: string
          title: Time
        actor:
          type: string
          title: Actor
        action:
          type: string
          title: Action
        details:
          additionalProperties: true
          type: object
          title: Details
        previous_hash:
          type: string
          title: Previous Hash
        hash:
          type: string
          title: Hash
      additionalProperties: true
      type: object
      required:
      - sequence
      - time
      - actor
      - action
      - details
      - previous_hash
      - hash
      title: AuditEntry
    AuditTrail:
      properties:
        items:
          items:
            $ref: '#/components/schemas/AuditEntry'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
        chain:
          type: string
          title: Chain
        verified:
          type: boolean
          title: Verified
          description: Whether every hash was found right just now
        fault:
          anyOf:
          - type: string
          - type: 'null'
          title: Fault
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      - chain
      - verified
      - fault
      title: AuditTrail
    Auto:
      properties:
        mode:
          type: string
          const: auto
          title: Mode
        max_delta_v_m_s:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          title: Max Delta V M S
          description: For each command set
        best_effort:
          type: boolean
          title: Best Effort
          description: Take a rejected cycle's best effort if it keeps the separation and is nowhere worse than
            coasting
          default: false
      additionalProperties: false
      type: object
      required:
      - mode
      - max_delta_v_m_s
      title: Auto
    Batch:
      properties:
        id:
          type: string
          title: Id
        spacecraft_id:
          type: string
          title: Spacecraft Id
        actor:
          type: string
          title: Actor
        format:
          type: string
          title: Format
        sha256:
          type: string
          title: Sha256
          description: Of the bytes that were sent
        accepted:
          type: integer
          title: Accepted
        start:
          type: string
          title: Start
        end:
          type: string
          title: End
        received_at:
          type: string
          title: Received At
        low_accuracy:
          type: boolean
          title: Low Accuracy
        withdrawal:
          anyOf:
          - $ref: '#/components/schemas/Withdrawal'
          - type: 'null'
      additionalProperties: true
      type: object
      required:
      - id
      - spacecraft_id
      - actor
      - format
      - sha256
      - accepted
      - start
      - end
      - received_at
      - low_accuracy
      - withdrawal
      title: Batch
    Bearer:
      properties:
        name:
          type: string
          title: Name
        roles:
          items:
            type: string
            enum:
            - viewer
            - telemetry
            - operator
            - approver
            - uplink
            - admin
          type: array
          title: Roles
      additionalProperties: true
      type: object
      required:
      - name
      - roles
      title: Bearer
    BestEffort:
      properties:
        checks:
          items:
            $ref: '#/components/schemas/Check'
          type: array
          title: Checks
        coasting_checks:
          items:
            $ref: '#/components/schemas/Check'
          type: array
          title: Coasting Checks
        commands:
          additionalProperties:
            items:
              oneOf:
              - $ref: '#/components/schemas/SlewCommand'
              - $ref: '#/components/schemas/BurnCommand'
              - $ref: '#/components/schemas/AreaCommand'
              discriminator:
                propertyName: kind
                mapping:
                  burn: '#/components/schemas/BurnCommand'
                  drag_area: '#/components/schemas/AreaCommand'
                  slew: '#/components/schemas/SlewCommand'
            type: array
          type: object
          title: Commands
          description: By spacecraft
      additionalProperties: true
      type: object
      required:
      - checks
      - coasting_checks
      - commands
      title: BestEffort
      description: The best plan that can be flown, and what coasting gives, both against the limits themselves.
    Burn:
      properties:
        start:
          type: string
          maxLength: 64
          title: Start
          examples:
          - '2024-03-01T00:00:00Z'
        duration_s:
          type: number
          maximum: 31622400.0
          minimum: 0.001
          title: Duration S
        thrust_n:
          type: number
          maximum: 1000000000.0
          minimum: 1.0e-09
          title: Thrust N
        isp_s:
          type: number
          maximum: 1000000000.0
          minimum: 1.0
          title: Isp S
        direction_rtn:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Direction Rtn
          description: Radial, transverse, normal
      additionalProperties: false
      type: object
      required:
      - start
      - duration_s
      - thrust_n
      - isp_s
      - direction_rtn
      title: Burn
    BurnCommand:
      properties:
        id:
          type: string
          title: Id
        kind:
          type: string
          const: burn
          title: Kind
        start:
          type: string
          title: Start
        duration_s:
          type: number
          title: Duration S
        thruster_id:
          type: string
          title: Thruster Id
        thrust_n:
          type: number
          title: Thrust N
        isp_s:
          type: number
          title: Isp S
        direction_rtn:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Direction Rtn
        delta_v_rtn_m_s:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Delta V Rtn M S
          description: At the rated thrust and direction
        expected_delta_v_rtn_m_s:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Expected Delta V Rtn M S
          description: With the thruster's calibration
        propellant_kg:
          type: number
          title: Propellant Kg
        purpose:
          type: string
          title: Purpose
      additionalProperties: true
      type: object
      required:
      - id
      - kind
      - start
      - duration_s
      - thruster_id
      - thrust_n
      - isp_s
      - direction_rtn
      - delta_v_rtn_m_s
      - expected_delta_v_rtn_m_s
      - propellant_kg
      - purpose
      title: BurnCommand
    BurnErrors:
      properties:
        sigma_magnitude:
          type: number
          maximum: 0.5
          minimum: 0.0
          title: Sigma Magnitude
          description: As a share of its size
          default: 0.01
        sigma_pointing_deg:
          type: number
          maximum: 20.0
          minimum: 0.0
          title: Sigma Pointing Deg
          description: About each axis across it
          default: 0.1
      additionalProperties: false
      type: object
      title: BurnErrors
      description: 'How far one burn may be from its calibrated thruster''s: one deviation.'
    BurnTime:
      properties:
        start:
          type: string
          maxLength: 64
          title: Start
          examples:
          - '2024-03-01T00:00:00Z'
        duration_s:
          type: number
          maximum: 86400.0
          minimum: 0.001
          title: Duration S
          default: 1.0
      additionalProperties: false
      type: object
      required:
      - start
      title: BurnTime
    Calibration:
      properties:
        thruster_id:
          type: string
          title: Thruster Id
        efficiency:
          type: number
          title: Efficiency
          description: Real thrust over rated thrust
        efficiency_sigma:
          type: number
          title: Efficiency Sigma
        direction_rtn:
          anyOf:
          - prefixItems:
            - type: number
            - type: number
            - type: number
            type: array
            maxItems: 3
            minItems: 3
          - type: 'null'
          title: Direction Rtn
          description: Where a fixed thruster really pushes
        burns:
          type: integer
          title: Burns
      additionalProperties: true
      type: object
      required:
      - thruster_id
      - efficiency
      - efficiency_sigma
      - direction_rtn
      - burns
      title: Calibration
    Cancellation:
      properties:
        command_ids:
          anyOf:
          - items:
              type: string
              pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
            type: array
            minItems: 1
          - type: 'null'
          title: Command Ids
          description: By default, all whose time has not come
        reason:
          type: string
          maxLength: 2000
          minLength: 1
          title: Reason
      additionalProperties: false
      type: object
      required:
      - reason
      title: Cancellation
    Centres:
      properties:
        eccentricity_centre:
          prefixItems:
          - type: number
          - type: number
          type: array
          maxItems: 2
          minItems: 2
          title: Eccentricity Centre
        inclination_centre_deg:
          prefixItems:
          - type: number
          - type: number
          type: array
          maxItems: 2
          minItems: 2
          title: Inclination Centre Deg
      additionalProperties: true
      type: object
      required:
      - eccentricity_centre
      - inclination_centre_deg
      title: Centres
    ChainEntry:
      properties:
        chain:
          type: string
          title: Chain
        sequence:
          type: integer
          title: Sequence
        time:
          type: string
          title: Time
        actor:
          type: string
          title: Actor
        action:
          type: string
          title: Action
        details:
          additionalProperties: true
          type: object
          title: Details
        hash:
          type: string
          title: Hash
      additionalProperties: true
      type: object
      required:
      - chain
      - sequence
      - time
      - actor
      - action
      - details
      - hash
      title: ChainEntry
    Check:
      properties:
        name:
          type: string
          title: Name
        subjects:
          items:
            type: string
          type: array
          title: Subjects
        passed:
          type: boolean
          title: Passed
        value:
          type: number
          title: Value
          description: 'Nominal: with the best-known orbits and exact burns'
        limit:
          type: number
          title: Limit
        margin:
          type: number
          title: Margin
          description: Positive on the safe side of the limit, after the allowance
        unit:
          type: string
          title: Unit
        detail:
          type: string
          title: Detail
        allowance:
          type: number
          title: Allowance
          description: What errors of the orbits, forces and burns take off the nominal margin
          default: 0.0
        first_violation_at:
          anyOf:
          - type: string
          - type: 'null'
          title: First Violation At
          description: When a limit that is not kept first breaks
      additionalProperties: true
      type: object
      required:
      - name
      - subjects
      - passed
      - value
      - limit
      - margin
      - unit
      - detail
      title: Check
      description: One requirement against the flown plan.
    Circle:
      properties:
        kind:
          type: string
          enum:
          - projected_circular
          - circular
          title: Kind
        radius_m:
          type: number
          maximum: 200000.0
          minimum: 0.0
          title: Radius M
        phase_deg:
          type: number
          maximum: 360.0
          minimum: -360.0
          title: Phase Deg
          description: At the ascending node
          default: 0.0
        separation_m:
          type: number
          maximum: 20000000.0
          minimum: -20000000.0
          title: Separation M
          description: Of the centre; positive is ahead of the chief
          default: 0.0
      additionalProperties: false
      type: object
      required:
      - kind
      - radius_m
      title: Circle
      description: 'At a constant distance: as seen from above if projected, else in space. At phase zero it starts
        ahead.'
    Claim:
      properties:
        claim_id:
          type: string
          title: Claim Id
        lease_until:
          type: string
          title: Lease Until
        command_set:
          $ref: '#/components/schemas/CommandSet'
      additionalProperties: true
      type: object
      required:
      - claim_id
      - lease_until
      - command_set
      title: Claim
    ClaimRequest:
      properties:
        spacecraft_id:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: 'null'
          title: Spacecraft Id
        group_id:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: 'null'
          title: Group Id
        lease_s:
          type: number
          maximum: 604800.0
          exclusiveMinimum: 0.0
          title: Lease S
          default: 600.0
      additionalProperties: false
      type: object
      title: ClaimRequest
    CommandReport:
      properties:
        id:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Id
        executed:
          type: boolean
          title: Executed
        start:
          anyOf:
          - type: string
            maxLength: 64
            examples:
            - '2024-03-01T00:00:00Z'
          - type: 'null'
          title: Start
        duration_s:
          anyOf:
          - type: number
            maximum: 31622400.0
            minimum: 0.0
          - type: 'null'
          title: Duration S
      additionalProperties: false
      type: object
      required:
      - id
      - executed
      title: CommandReport
    CommandSet:
      properties:
        id:
          type: string
          title: Id
        cycle_id:
          type: string
          title: Cycle Id
        group_id:
          type: string
          title: Group Id
        spacecraft_id:
          type: string
          title: Spacecraft Id
        status:
          type: string
          enum:
          - proposed
          - approved
          - claimed
          - uplinked
          - executed
          - rejected
          - superseded
          - expired
          - in_doubt
          - cancelled
          title: Status
        reason:
          anyOf:
          - type: string
          - type: 'null'
          title: Reason
        simulated:
          type: boolean
          title: Simulated
        uplink_by:
          type: string
          title: Uplink By
        digest:
          type: string
          title: Digest
          description: SHA-256 of the canonical JSON of id, spacecraft_id, uplink_by and commands
        delta_v_m_s:
          type: number
          title: Delta V M S
        propellant_kg:
          type: number
          title: Propellant Kg
        commands:
          items:
            oneOf:
            - $ref: '#/components/schemas/SlewCommand'
            - $ref: '#/components/schemas/BurnCommand'
            - $ref: '#/components/schemas/AreaCommand'
            discriminator:
              propertyName: kind
              mapping:
                burn: '#/components/schemas/BurnCommand'
                drag_area: '#/components/schemas/AreaCommand'
                slew: '#/components/schemas/SlewCommand'
          type: array
          title: Commands
        execution:
          anyOf:
          - items:
              $ref: '#/components/schemas/CommandReport'
            type: array
          - type: 'null'
          title: Execution
        withheld:
          anyOf:
          - type: string
          - type: 'null'
          title: Withheld
          description: Why the gate does not hand it over for now
      additionalProperties: true
      type: object
      required:
      - id
      - cycle_id
      - group_id
      - spacecraft_id
      - status
      - reason
      - simulated
      - uplink_by
      - digest
      - delta_v_m_s
      - propellant_kg
      - commands
      - execution
      title: CommandSet
    Confirmation:
      properties:
        approval:
          oneOf:
          - $ref: '#/components/schemas/Manual'
          - $ref: '#/components/schemas/Auto'
          title: Approval
          discriminator:
            propertyName: mode
            mapping:
              auto: '#/components/schemas/Auto'
              manual: '#/components/schemas/Manual'
      additionalProperties: false
      type: object
      required:
      - approval
      title: Confirmation
    Constraints:
      properties:
        forbidden_windows:
          items:
            $ref: '#/components/schemas/Window'
          type: array
          maxItems: 1000
          title: Forbidden Windows
          description: No burn falls in these
          default: []
        no_burns_in_eclipse:
          type: boolean
          title: No Burns In Eclipse
          default: false
      additionalProperties: false
      type: object
      title: Constraints
    ContactRule:
      properties:
        stations:
          items:
            type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          type: array
          maxItems: 50
          title: Stations
          description: Their passes count, beside each spacecraft's given windows
          default: []
        uplink_s:
          type: number
          maximum: 7200.0
          minimum: 1.0
          title: Uplink S
          description: How much of a contact an uplink takes
          default: 120.0
      additionalProperties: false
      type: object
      title: ContactRule
    Contacts:
      properties:
        windows:
          items:
            $ref: '#/components/schemas/Window'
          type: array
          maxItems: 2000
          title: Windows
          description: With none, the spacecraft is always in contact
      additionalProperties: false
      type: object
      required:
      - windows
      title: Contacts
    CrossTrack:
      properties:
        kind:
          type: string
          const: cross_track
          title: Kind
        separation_m:
          type: number
          maximum: 20000000.0
          minimum: -20000000.0
          title: Separation M
          description: Of the centre; positive is ahead of the chief
        amplitude_m:
          type: number
          maximum: 200000.0
          minimum: 0.0
          title: Amplitude M
        phase_deg:
          type: number
          maximum: 360.0
          minimum: -360.0
          title: Phase Deg
          description: At the ascending node
          default: 90.0
      additionalProperties: false
      type: object
      required:
      - kind
      - separation_m
      - amplitude_m
      title: CrossTrack
      description: At the default phase the nodes differ, which J2 leaves alone; at zero the inclinations do.
    Cycle:
      properties:
        id:
          type: string
          title: Id
        group_id:
          type: string
          title: Group Id
        status:
          type: string
          enum:
          - planned
          - no_action
          - rejected
          - failed
          title: Status
        reason:
          anyOf:
          - type: string
          - type: 'null'
          title: Reason
        as_of:
          type: string
          title: As Of
        next_as_of:
          type: string
          title: Next As Of
        requested_by:
          type: string
          title: Requested By
        created_at:
          type: string
          title: Created At
        recovery:
          type: boolean
          title: Recovery
          description: Whether the plan brings back a member that is outside its limits
        checks:
          items:
            $ref: '#/components/schemas/Check'
          type: array
          title: Checks
        warnings:
          items:
            type: string
          type: array
          title: Warnings
        orbit_determination_ids:
          additionalProperties:
            type: string
          type: object
          title: Orbit Determination Ids
        reviews:
          items:
            $ref: '#/components/schemas/Review'
          type: array
          title: Reviews
          description: The burns seen between the last cycle and this one's arcs
          default: []
        plan:
          anyOf:
          - additionalProperties: true
            type: object
          - type: 'null'
          title: Plan
          description: The planner's own figures, by spacecraft
        command_sets:
          items:
            $ref: '#/components/schemas/CommandSet'
          type: array
          title: Command Sets
        dry_run:
          type: boolean
          title: Dry Run
          default: false
        commands:
          anyOf:
          - additionalProperties:
              items:
                oneOf:
                - $ref: '#/components/schemas/SlewCommand'
                - $ref: '#/components/schemas/BurnCommand'
                - $ref: '#/components/schemas/AreaCommand'
                discriminator:
                  propertyName: kind
                  mapping:
                    burn: '#/components/schemas/BurnCommand'
                    drag_area: '#/components/schemas/AreaCommand'
                    slew: '#/components/schemas/SlewCommand'
              type: array
            type: object
          - type: 'null'
          title: Commands
          description: 'Of a dry run: what it would offer, by spacecraft'
        best_effort:
          anyOf:
          - $ref: '#/components/schemas/BestEffort'
          - type: 'null'
          description: Of a rejected cycle; a waiver makes it into command sets
        waiver:
          anyOf:
          - $ref: '#/components/schemas/Waiver'
          - type: 'null'
      additionalProperties: true
      type: object
      required:
      - id
      - group_id
      - status
      - reason
      - as_of
      - next_as_of
      - requested_by
      - created_at
      - recovery
      - checks
      - warnings
      - orbit_determination_ids
      - plan
      - command_sets
      title: Cycle
    CycleRequest:
      properties:
        as_of:
          anyOf:
          - type: string
            maxLength: 64
            examples:
            - '2024-03-01T00:00:00Z'
          - type: 'null'
          title: As Of
          description: Now by default; on the simulated clock, the last telemetry
        dry_run:
          type: boolean
          title: Dry Run
          description: 'A what-if: it offers and supersedes nothing'
          default: false
        burns:
          items:
            $ref: '#/components/schemas/OrderedBurn'
          type: array
          maxItems: 200
          title: Burns
          description: Commanded as they are; the planner does the rest
          default: []
        only_given_burns:
          type: boolean
          title: Only Given Burns
          description: The planner adds nothing. With no burns, this judges a coast
          default: false
      additionalProperties: false
      type: object
      title: CycleRequest
    CycleSummary:
      properties:
        id:
          type: string
          title: Id
        status:
          type: string
          enum:
          - planned
          - no_action
          - rejected
          - failed
          title: Status
        as_of:
          type: string
          title: As Of
        next_as_of:
          type: string
          title: Next As Of
        reason:
          anyOf:
          - type: string
          - type: 'null'
          title: Reason
        margins:
          items:
            $ref: '#/components/schemas/Check'
          type: array
          title: Margins
          description: The tightest check of each of the group's limits
      additionalProperties: true
      type: object
      required:
      - id
      - status
      - as_of
      - next_as_of
      - reason
      - margins
      title: CycleSummary
    Deadband:
      properties:
        chief:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Chief
        deputies:
          items:
            $ref: '#/components/schemas/Deputy'
          type: array
          maxItems: 32
          minItems: 1
          title: Deputies
        horizon_s:
          type: number
          maximum: 172800.0
          minimum: 600.0
          title: Horizon S
          description: Length of a cycle
          default: 10800.0
        tolerance_m:
          type: number
          maximum: 1000000000.0
          minimum: 0.01
          title: Tolerance M
          description: The deadband's radius
          default: 3.0
        arrive_by:
          anyOf:
          - type: string
            maxLength: 64
            examples:
            - '2024-03-01T00:00:00Z'
          - type: 'null'
          title: Arrive By
          description: formation_optimal plans for it; the geometry check of the others says if it is missed
        passive_safety:
          anyOf:
          - $ref: '#/components/schemas/PassiveSafety'
          - type: 'null'
        kind:
          type: string
          const: deadband
          title: Kind
        law:
          type: string
          enum:
          - predictive
          - two_burn
          title: Law
          default: predictive
        guidance:
          type: string
          enum:
          - j2
          - no_period_matching
          - two_body
          title: Guidance
          description: Of the two_burn law
          default: j2
      additionalProperties: false
      type: object
      required:
      - chief
      - deputies
      - kind
      title: Deadband
    Delivery:
      properties:
        event_id:
          type: string
          title: Event Id
        attempts:
          type: integer
          title: Attempts
        error:
          anyOf:
          - type: string
          - type: 'null'
          title: Error
        due_at:
          anyOf:
          - type: string
          - type: 'null'
          title: Due At
          description: Of the next attempt; null once delivered or given up
        delivered_at:
          anyOf:
          - type: string
          - type: 'null'
          title: Delivered At
      additionalProperties: true
      type: object
      required:
      - event_id
      - attempts
      - error
      - due_at
      - delivered_at
      title: Delivery
    Deputy:
      properties:
        id:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Id
        geometry:
          oneOf:
          - $ref: '#/components/schemas/InLine'
          - $ref: '#/components/schemas/CrossTrack'
          - $ref: '#/components/schemas/Circle'
          - $ref: '#/components/schemas/RelativeEllipse'
          - $ref: '#/components/schemas/RelativeEi'
          title: Geometry
          discriminator:
            propertyName: kind
            mapping:
              along_track: '#/components/schemas/InLine'
              circular: '#/components/schemas/Circle'
              cross_track: '#/components/schemas/CrossTrack'
              in_track: '#/components/schemas/InLine'
              projected_circular: '#/components/schemas/Circle'
              relative_ei: '#/components/schemas/RelativeEi'
              relative_ellipse: '#/components/schemas/RelativeEllipse'
      additionalProperties: false
      type: object
      required:
      - id
      - geometry
      title: Deputy
    DesignedDeputy:
      properties:
        epoch:
          type: string
          title: Epoch
        position_m:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Position M
        velocity_m_s:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Velocity M S
        frame:
          type: string
          title: Frame
        mean_elements:
          additionalProperties:
            type: number
          type: object
          title: Mean Elements
        osculating_elements:
          additionalProperties:
            type: number
          type: object
          title: Osculating Elements
        id:
          type: string
          title: Id
        drift_m_an_orbit:
          additionalProperties:
            type: number
          type: object
          title: Drift M An Orbit
          description: 'Uncontrolled: along_track, in_plane and cross_track'
        delta_v_m_s_a_year:
          type: number
          title: Delta V M S A Year
        passive_separation_m:
          type: number
          title: Passive Separation M
          description: The least radial-normal distance from any other member
      additionalProperties: true
      type: object
      required:
      - epoch
      - position_m
      - velocity_m_s
      - frame
      - mean_elements
      - osculating_elements
      - id
      - drift_m_an_orbit
      - delta_v_m_s_a_year
      - passive_separation_m
      title: DesignedDeputy
    DesignedOrbit:
      properties:
        epoch:
          type: string
          title: Epoch
        position_m:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Position M
        velocity_m_s:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Velocity M S
        frame:
          type: string
          title: Frame
        mean_elements:
          additionalProperties:
            type: number
          type: object
          title: Mean Elements
        osculating_elements:
          additionalProperties:
            type: number
          type: object
          title: Osculating Elements
      additionalProperties: true
      type: object
      required:
      - epoch
      - position_m
      - velocity_m_s
      - frame
      - mean_elements
      - osculating_elements
      title: DesignedOrbit
    DifferentialDrag:
      properties:
        chief:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Chief
        deputies:
          items:
            $ref: '#/components/schemas/Deputy'
          type: array
          maxItems: 32
          minItems: 1
          title: Deputies
        horizon_s:
          type: number
          maximum: 2592000.0
          minimum: 7200.0
          title: Horizon S
          description: Length of a cycle
          default: 43200.0
        tolerance_m:
          type: number
          maximum: 1000000000.0
          minimum: 0.01
          title: Tolerance M
          default: 1000.0
        arrive_by:
          anyOf:
          - type: string
            maxLength: 64
            examples:
            - '2024-03-01T00:00:00Z'
          - type: 'null'
          title: Arrive By
          description: formation_optimal plans for it; the geometry check of the others says if it is missed
        passive_safety:
          anyOf:
          - $ref: '#/components/schemas/PassiveSafety'
          - type: 'null'
        kind:
          type: string
          const: differential_drag
          title: Kind
        law:
          type: string
          enum:
          - predictive
          - pi
          title: Law
          default: predictive
        proportional_gain:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Proportional Gain
          description: 'Of the pi law: m2 for each km2/s2'
        integral_gain:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Integral Gain
      additionalProperties: false
      type: object
      required:
      - chief
      - deputies
      - kind
      title: DifferentialDrag
      description: The PI gains are m2 of area for each km2/s2 of energy, and for each second of that, as in the
        paper.
    Doubt:
      properties:
        claim_id:
          type: string
          maxLength: 2000
          minLength: 1
          title: Claim Id
        reason:
          type: string
          maxLength: 2000
          minLength: 1
          title: Reason
      additionalProperties: false
      type: object
      required:
      - claim_id
      - reason
      title: Doubt
    Empirical:
      properties:
        term:
          type: string
          enum:
          - constant
          - linear
          - once_per_revolution
          title: Term
          description: linear is for each day
        axes:
          type: string
          minLength: 1
          pattern: ^(r?t?n?|x?y?z?)$
          title: Axes
          description: Of RTN, or of GCRF
          default: rtn
        sigma_m_s2:
          type: number
          maximum: 0.01
          minimum: 1.0e-15
          title: Sigma M S2
          default: 1.0e-07
      additionalProperties: false
      type: object
      required:
      - term
      title: Empirical
      description: Accelerations to estimate. They go on acting in predictions.
    Environment:
      properties:
        earth_orientation:
          $ref: '#/components/schemas/VersionInUse'
        space_weather:
          $ref: '#/components/schemas/VersionInUse'
      additionalProperties: true
      type: object
      required:
      - earth_orientation
      - space_weather
      title: Environment
    EnvironmentVersion:
      properties:
        id:
          type: string
          title: Id
        kind:
          type: string
          enum:
          - earth_orientation
          - space_weather
          title: Kind
        version:
          type: string
          title: Version
        source:
          type: string
          title: Source
        actor:
          type: string
          title: Actor
        observed_until:
          type: string
          title: Observed Until
        created_at:
          type: string
          title: Created At
      additionalProperties: true
      type: object
      required:
      - id
      - kind
      - version
      - source
      - actor
      - observed_until
      - created_at
      title: EnvironmentVersion
    Ephemeris:
      properties:
        frame:
          type: string
          enum:
          - GCRF
          - EME2000
          - ITRF
          - TEME
          - TOD
          title: Frame
        states:
          items:
            $ref: '#/components/schemas/Point'
          type: array
          title: States
      additionalProperties: true
      type: object
      required:
      - frame
      - states
      title: Ephemeris
    Estimation:
      properties:
        force_model:
          anyOf:
          - $ref: '#/components/schemas/ForceModel'
          - type: 'null'
        method:
          type: string
          enum:
          - batch
          - filter
          title: Method
          default: batch
        process_noise_m2_s3:
          type: number
          maximum: 1.0
          minimum: 0.0
          title: Process Noise M2 S3
          description: The filter's, on each axis
          default: 1.0e-10
        empirical_accelerations:
          anyOf:
          - items:
              $ref: '#/components/schemas/Empirical'
            type: array
            maxItems: 6
          - type: 'null'
          title: Empirical Accelerations
        detect_burns:
          type: boolean
          title: Detect Burns
          default: true
        learn_dumps:
          type: boolean
          title: Learn Dumps
          description: Take small unreported burns that recur for momentum dumps
          default: true
      additionalProperties: false
      type: object
      title: Estimation
    Event:
      properties:
        kind:
          type: string
          title: Kind
        epoch:
          type: string
          title: Epoch
      additionalProperties: true
      type: object
      required:
      - kind
      - epoch
      title: Event
      description: Each kind has further fields of its own.
    Example:
      properties:
        id:
          type: string
          title: Id
        scenario:
          additionalProperties: true
          type: object
          title: Scenario
      additionalProperties: true
      type: object
      required:
      - id
      - scenario
      title: Example
    ExpectedDumps:
      properties:
        interval_s:
          type: number
          title: Interval S
        delta_v_rtn_m_s:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Delta V Rtn M S
          description: The mean of one
        sigma_rtn_m_s:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Sigma Rtn M S
        irregularity:
          type: number
          title: Irregularity
          description: 'Of the interval: 0 by the clock, 1 at random'
      additionalProperties: true
      type: object
      required:
      - interval_s
      - delta_v_rtn_m_s
      - sigma_rtn_m_s
      - irregularity
      title: ExpectedDumps
    FileOptions:
      properties:
        frame:
          anyOf:
          - type: string
            enum:
            - GCRF
            - EME2000
            - ITRF
            - TEME
            - TOD
          - type: 'null'
          title: Frame
        time_scale:
          anyOf:
          - type: string
            enum:
            - UTC
            - TAI
            - TT
            - GPS
          - type: 'null'
          title: Time Scale
        object:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Object
          description: Which one, if the file has several
        sigma_position_m:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Sigma Position M
          description: Of each axis; estimated if absent
        sigma_velocity_m_s:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Sigma Velocity M S
        use_velocity:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Use Velocity
          description: false keeps the positions alone
        columns:
          anyOf:
          - type: string
            maxLength: 2000
            minLength: 1
          - type: 'null'
          title: Columns
          description: In order, as date,time,x,y,z,-,quality; or by name, as x=East
        position_unit:
          anyOf:
          - type: string
            enum:
            - m
            - km
          - type: 'null'
          title: Position Unit
        velocity_unit:
          anyOf:
          - type: string
            enum:
            - m/s
            - km/s
            - dm/s
          - type: 'null'
          title: Velocity Unit
        date_order:
          anyOf:
          - type: string
            enum:
            - dmy
            - mdy
            - ymd
          - type: 'null'
          title: Date Order
        time_format:
          anyOf:
          - type: string
            enum:
            - unix
            - unix_ms
            - unix_us
            - unix_ns
            - gps_seconds
            - mjd
            - jd
            - spreadsheet
          - type: 'null'
          title: Time Format
          description: Of a time that is a plain number
        good_quality:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Good Quality
          description: The quality column's values that mean a fix, as 3,4
      additionalProperties: false
      type: object
      title: FileOptions
      description: What a file does not say itself. Options may not contradict it.
    ForceModel:
      properties:
        gravity_degree:
          anyOf:
          - type: integer
            maximum: 70.0
            minimum: 0.0
          - type: 'null'
          title: Gravity Degree
        gravity_order:
          anyOf:
          - type: integer
            maximum: 70.0
            minimum: 0.0
          - type: 'null'
          title: Gravity Order
        sun_moon:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Sun Moon
        srp:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Srp
        drag:
          anyOf:
          - type: string
            enum:
            - none
            - exponential
            - nrlmsise00
          - type: 'null'
          title: Drag
        solid_tides:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Solid Tides
        relativity:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Relativity
      additionalProperties: false
      type: object
      title: ForceModel
      description: A field that is left out is chosen to suit the orbit.
    FormationDesign:
      properties:
        id:
          type: string
          title: Id
        method:
          type: string
          enum:
          - hill
          - period_matching
          - rate_matching
          - refined
          title: Method
        chief:
          $ref: '#/components/schemas/DesignedOrbit'
        deputies:
          items:
            $ref: '#/components/schemas/DesignedDeputy'
          type: array
          title: Deputies
        warnings:
          items:
            type: string
          type: array
          title: Warnings
      additionalProperties: true
      type: object
      required:
      - id
      - method
      - chief
      - deputies
      - warnings
      title: FormationDesign
    FormationOptimal:
      properties:
        chief:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Chief
        deputies:
          items:
            $ref: '#/components/schemas/Deputy'
          type: array
          maxItems: 32
          minItems: 1
          title: Deputies
        horizon_s:
          type: number
          maximum: 2592000.0
          minimum: 600.0
          title: Horizon S
          description: Length of a cycle
          default: 86400.0
        tolerance_m:
          type: number
          maximum: 1000000000.0
          minimum: 0.01
          title: Tolerance M
          default: 1000.0
        arrive_by:
          anyOf:
          - type: string
            maxLength: 64
            examples:
            - '2024-03-01T00:00:00Z'
          - type: 'null'
          title: Arrive By
          description: formation_optimal plans for it; the geometry check of the others says if it is missed
        passive_safety:
          anyOf:
          - $ref: '#/components/schemas/PassiveSafety'
          - type: 'null'
        kind:
          type: string
          const: formation_optimal
          title: Kind
      additionalProperties: false
      type: object
      required:
      - chief
      - deputies
      - kind
      title: FormationOptimal
      description: The group's min_separation_m is its keep-out distance.
    FormationWish:
      properties:
        chief_orbit:
          anyOf:
          - $ref: '#/components/schemas/MeanOrbit'
          - type: 'null'
        epoch:
          anyOf:
          - type: string
            maxLength: 64
            examples:
            - '2024-03-01T00:00:00Z'
          - type: 'null'
          title: Epoch
          description: Of chief_orbit; now by default
        chief_state:
          anyOf:
          - $ref: '#/components/schemas/State'
          - type: 'null'
        deputies:
          items:
            $ref: '#/components/schemas/Deputy'
          type: array
          maxItems: 32
          minItems: 1
          title: Deputies
        method:
          type: string
          enum:
          - hill
          - period_matching
          - rate_matching
          - refined
          title: Method
          default: refined
        spacecraft:
          anyOf:
          - $ref: '#/components/schemas/Spacecraft'
          - type: 'null'
          description: Of every member; without it there are no surface forces
        force_model:
          anyOf:
          - $ref: '#/components/schemas/ForceModel'
          - type: 'null'
      additionalProperties: false
      type: object
      required:
      - deputies
      title: FormationWish
    Gauging:
      properties:
        epoch:
          type: string
          maxLength: 64
          title: Epoch
          examples:
          - '2024-03-01T00:00:00Z'
        mass_kg:
          type: number
          maximum: 1000000000.0
          minimum: 1.0e-09
          title: Mass Kg
      additionalProperties: false
      type: object
      required:
      - epoch
      - mass_kg
      title: Gauging
      description: The whole mass as it was measured at an epoch.
    GeoEi:
      properties:
        kind:
          type: string
          const: geo_ei
          title: Kind
        planner:
          type: string
          enum:
          - classical
          - relative
          - optimal
          - linear_programme
          title: Planner
          default: classical
        longitude_deg:
          type: number
          maximum: 360.0
          minimum: -180.0
          title: Longitude Deg
          description: East
        longitude_half_width_deg:
          type: number
          maximum: 5.0
          minimum: 0.001
          title: Longitude Half Width Deg
        latitude_half_width_deg:
          type: number
          maximum: 90.0
          minimum: 0.001
          title: Latitude Half Width Deg
        cycle_days:
          type: number
          maximum: 60.0
          minimum: 1.0
          title: Cycle Days
        eccentricity_radius:
          type: number
          maximum: 0.01
          minimum: 0.0
          title: Eccentricity Radius
        chief:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: 'null'
          title: Chief
        members:
          items:
            $ref: '#/components/schemas/SlotMember'
          type: array
          maxItems: 16
          minItems: 1
          title: Members
        north_south:
          type: boolean
          title: North South
          description: 'False for inclined operation: the latitude is then not kept'
          default: true
        longitude_limit:
          enum:
          - 'true'
          - mean
          - true
          title: Longitude Limit
          description: Which longitude the box limits. The mean one has no figure eight and no daily swing
          default: 'true'
        box_margin_deg:
          type: number
          maximum: 1.0
          minimum: 0.0
          title: Box Margin Deg
          description: The optimal planner's, for errors
          default: 0.015
        line_of_sight:
          items:
            $ref: '#/components/schemas/Sight'
          type: array
          maxItems: 32
          title: Line Of Sight
          default: []
      additionalProperties: false
      type: object
      required:
      - kind
      - longitude_deg
      - longitude_half_width_deg
      - latitude_half_width_deg
      - cycle_days
      - eccentricity_radius
      - members
      title: GeoEi
    Graveyard:
      properties:
        perigee_height_m:
          anyOf:
          - type: number
            maximum: 2000000.0
            minimum: 50000.0
          - type: 'null'
          title: Perigee Height M
          description: Above the ring; by default 235 km + 1000 km cr A/m
      additionalProperties: false
      type: object
      title: Graveyard
    Group:
      properties:
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Name
        strategy:
          oneOf:
          - $ref: '#/components/schemas/LqrPwm'
          - $ref: '#/components/schemas/Deadband'
          - $ref: '#/components/schemas/DifferentialDrag'
          - $ref: '#/components/schemas/FormationOptimal'
          - $ref: '#/components/schemas/GeoEi'
          title: Strategy
          discriminator:
            propertyName: kind
            mapping:
              deadband: '#/components/schemas/Deadband'
              differential_drag: '#/components/schemas/DifferentialDrag'
              formation_optimal: '#/components/schemas/FormationOptimal'
              geo_ei: '#/components/schemas/GeoEi'
              lqr_pwm: '#/components/schemas/LqrPwm'
        lead_time_s:
          type: number
          maximum: 604800.0
          minimum: 0.0
          title: Lead Time S
          default: 1800.0
        min_separation_m:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 0.0
          - type: 'null'
          title: Min Separation M
          description: 1000 by default; less in a tight formation
        clock:
          type: string
          enum:
          - wall
          - simulated
          title: Clock
          default: wall
        schedule:
          anyOf:
          - $ref: '#/components/schemas/Schedule'
          - type: 'null'
        contacts:
          anyOf:
          - $ref: '#/components/schemas/ContactRule'
          - type: 'null'
        constraints:
          anyOf:
          - $ref: '#/components/schemas/Constraints'
          - type: 'null'
        estimation:
          anyOf:
          - $ref: '#/components/schemas/Estimation'
          - type: 'null'
        approval:
          oneOf:
          - $ref: '#/components/schemas/Manual'
          - $ref: '#/components/schemas/Auto'
          title: Approval
          default:
            mode: manual
          discriminator:
            propertyName: mode
            mapping:
              auto: '#/components/schemas/Auto'
              manual: '#/components/schemas/Manual'
      additionalProperties: false
      type: object
      required:
      - strategy
      title: Group
    GroupStatus:
      properties:
        id:
          type: string
          title: Id
        name:
          anyOf:
          - type: string
          - type: 'null'
          title: Name
        kind:
          type: string
          title: Kind
        clock:
          type: string
          title: Clock
        present:
          type: string
          title: Present
        cycle:
          anyOf:
          - $ref: '#/components/schemas/CycleSummary'
          - type: 'null'
        members:
          items:
            $ref: '#/components/schemas/MemberSummary'
          type: array
          title: Members
        next_burn:
          anyOf:
          - $ref: '#/components/schemas/NextBurn'
          - type: 'null'
        open_sets:
          items:
            $ref: '#/components/schemas/SetSummary'
          type: array
          title: Open Sets
        alerts:
          items:
            $ref: '#/components/schemas/Alert'
          type: array
          title: Alerts
          description: The latest 20 that are open
        outlook:
          $ref: '#/components/schemas/Outlook'
          description: With only the tightest check of each limit
        hold:
          anyOf:
          - $ref: '#/components/schemas/Hold'
          - type: 'null'
        approval:
          oneOf:
          - $ref: '#/components/schemas/Manual'
          - $ref: '#/components/schemas/Auto'
          title: Approval
          discriminator:
            propertyName: mode
            mapping:
              auto: '#/components/schemas/Auto'
              manual: '#/components/schemas/Manual'
        pending_approval:
          anyOf:
          - $ref: '#/components/schemas/PendingApproval'
          - type: 'null'
      additionalProperties: true
      type: object
      required:
      - id
      - name
      - kind
      - clock
      - present
      - cycle
      - members
      - next_burn
      - open_sets
      - alerts
      - outlook
      - hold
      - approval
      - pending_approval
      title: GroupStatus
    Hold:
      properties:
        actor:
          type: string
          title: Actor
        time:
          type: string
          title: Time
        reason:
          type: string
          title: Reason
        after_restore:
          type: boolean
          title: After Restore
          default: false
      additionalProperties: true
      type: object
      required:
      - actor
      - time
      - reason
      title: Hold
    InLine:
      properties:
        kind:
          type: string
          enum:
          - along_track
          - in_track
          title: Kind
        separation_m:
          type: number
          maximum: 20000000.0
          minimum: -20000000.0
          title: Separation M
          description: Of the centre; positive is ahead of the chief
      additionalProperties: false
      type: object
      required:
      - kind
      - separation_m
      title: InLine
      description: On the chief's orbit (along_track), or over its ground track (in_track).
    Job:
      properties:
        id:
          type: string
          title: Id
        kind:
          type: string
          title: Kind
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          title: Status
        progress:
          type: number
          title: Progress
          description: From 0 to 1
        attempts:
          type: integer
          title: Attempts
        result_url:
          anyOf:
          - type: string
          - type: 'null'
          title: Result Url
        error:
          anyOf:
          - type: string
          - type: 'null'
          title: Error
        created_at:
          type: string
          title: Created At
        finished_at:
          anyOf:
          - type: string
          - type: 'null'
          title: Finished At
      additionalProperties: true
      type: object
      required:
      - id
      - kind
      - status
      - progress
      - attempts
      - result_url
      - error
      - created_at
      - finished_at
      title: Job
    Ledger:
      properties:
        mass_kg:
          type: number
          title: Mass Kg
          description: After all burns that are executed or on board
        propellant_left_kg:
          anyOf:
          - type: number
          - type: 'null'
          title: Propellant Left Kg
        entries:
          items:
            $ref: '#/components/schemas/LedgerEntry'
          type: array
          title: Entries
        gauging:
          anyOf:
          - $ref: '#/components/schemas/Gauging'
          - type: 'null'
          description: The latest, which the masses count from
      additionalProperties: true
      type: object
      required:
      - mass_kg
      - propellant_left_kg
      - entries
      title: Ledger
    LedgerEntry:
      properties:
        start:
          type: string
          maxLength: 64
          title: Start
          examples:
          - '2024-03-01T00:00:00Z'
        duration_s:
          type: number
          title: Duration S
        thrust_n:
          type: number
          maximum: 1000000000.0
          minimum: 1.0e-09
          title: Thrust N
        isp_s:
          type: number
          maximum: 1000000000.0
          minimum: 1.0
          title: Isp S
        direction_rtn:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Direction Rtn
          description: Radial, transverse, normal
        thruster_id:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: 'null'
          title: Thruster Id
        id:
          type: string
          title: Id
        status:
          type: string
          enum:
          - uplinked
          - executed
          - missed
          - cancelled
          - withdrawn
          title: Status
        command_set_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Command Set Id
        command_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Command Id
        propellant_kg:
          type: number
          title: Propellant Kg
        measured:
          anyOf:
          - additionalProperties: true
            type: object
          - type: 'null'
          title: Measured
          description: ratio_rtn is the delta-v that a fit saw, over the rated one
        delta_v_m_s:
          anyOf:
          - type: number
          - type: 'null'
          title: Delta V M S
        mass_after_kg:
          type: number
          title: Mass After Kg
      additionalProperties: true
      type: object
      required:
      - start
      - duration_s
      - thrust_n
      - isp_s
      - direction_rtn
      - id
      - status
      - command_set_id
      - command_id
      - propellant_kg
      - measured
      - delta_v_m_s
      - mass_after_kg
      title: LedgerEntry
    LqrPwm:
      properties:
        chief:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Chief
        deputies:
          items:
            $ref: '#/components/schemas/Deputy'
          type: array
          maxItems: 32
          minItems: 1
          title: Deputies
        horizon_s:
          type: number
          maximum: 2592000.0
          minimum: 600.0
          title: Horizon S
          description: Length of a cycle
          default: 86400.0
        tolerance_m:
          type: number
          maximum: 1000000000.0
          minimum: 0.01
          title: Tolerance M
          default: 1000.0
        arrive_by:
          anyOf:
          - type: string
            maxLength: 64
            examples:
            - '2024-03-01T00:00:00Z'
          - type: 'null'
          title: Arrive By
          description: formation_optimal plans for it; the geometry check of the others says if it is missed
        passive_safety:
          anyOf:
          - $ref: '#/components/schemas/PassiveSafety'
          - type: 'null'
        kind:
          type: string
          const: lqr_pwm
          title: Kind
        pulse_period_s:
          anyOf:
          - type: number
            maximum: 2592000.0
            minimum: 60.0
          - type: 'null'
          title: Pulse Period S
        pulses_a_period:
          type: integer
          maximum: 8.0
          minimum: 1.0
          title: Pulses A Period
          default: 1
        weights:
          anyOf:
          - $ref: '#/components/schemas/Weights'
          - type: 'null'
      additionalProperties: false
      type: object
      required:
      - chief
      - deputies
      - kind
      title: LqrPwm
    Maneuver:
      properties:
        start:
          type: string
          title: Start
        duration_s:
          type: number
          title: Duration S
        delta_v_rtn_m_s:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Delta V Rtn M S
        sigma_rtn_m_s:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Sigma Rtn M S
        reported_delta_v_rtn_m_s:
          anyOf:
          - prefixItems:
            - type: number
            - type: number
            - type: number
            type: array
            maxItems: 3
            minItems: 3
          - type: 'null'
          title: Reported Delta V Rtn M S
        status:
          type: string
          enum:
          - as_reported
          - at_given_time
          - unreported
          - anomalous
          - did_not_fire
          - routine
          title: Status
        magnitude_error:
          anyOf:
          - type: number
          - type: 'null'
          title: Magnitude Error
          description: As a share of the reported delta-v
        direction_error_deg:
          anyOf:
          - type: number
          - type: 'null'
          title: Direction Error Deg
      additionalProperties: true
      type: object
      required:
      - start
      - duration_s
      - delta_v_rtn_m_s
      - sigma_rtn_m_s
      - reported_delta_v_rtn_m_s
      - status
      - magnitude_error
      - direction_error_deg
      title: Maneuver
    Manual:
      properties:
        mode:
          type: string
          const: manual
          title: Mode
      additionalProperties: false
      type: object
      required:
      - mode
      title: Manual
    MeanOrbit:
      properties:
        altitude_m:
          type: number
          maximum: 100000000.0
          minimum: 120000.0
          title: Altitude M
        inclination_deg:
          type: number
          maximum: 179.0
          minimum: 0.0
          title: Inclination Deg
        eccentricity:
          type: number
          maximum: 0.02
          minimum: 0.0
          title: Eccentricity
          default: 0.0
        node_deg:
          type: number
          maximum: 360.0
          minimum: -360.0
          title: Node Deg
          default: 0.0
        perigee_deg:
          type: number
          maximum: 360.0
          minimum: -360.0
          title: Perigee Deg
          default: 0.0
        mean_anomaly_deg:
          type: number
          maximum: 360.0
          minimum: -360.0
          title: Mean Anomaly Deg
          default: 0.0
      additionalProperties: false
      type: object
      required:
      - altitude_m
      - inclination_deg
      title: MeanOrbit
      description: Mean elements. The altitude is the semi-major axis less 6378137 m.
    MemberSummary:
      properties:
        id:
          type: string
          title: Id
        telemetry_end:
          anyOf:
          - type: string
          - type: 'null'
          title: Telemetry End
        telemetry_age_s:
          anyOf:
          - type: number
          - type: 'null'
          title: Telemetry Age S
          description: At the group's present
        propellant_left_kg:
          anyOf:
          - type: number
          - type: 'null'
          title: Propellant Left Kg
      additionalProperties: true
      type: object
      required:
      - id
      - telemetry_end
      - telemetry_age_s
      - propellant_left_kg
      title: MemberSummary
    MomentumDumps:
      properties:
        interval_s:
          type: number
          maximum: 7776000.0
          minimum: 600.0
          title: Interval S
          description: The mean time from one to the next
        delta_v_rtn_m_s:
          prefixItems:
          - type: number
            maximum: 1.0
            minimum: -1.0
          - type: number
            maximum: 1.0
            minimum: -1.0
          - type: number
            maximum: 1.0
            minimum: -1.0
          type: array
          maxItems: 3
          minItems: 3
          title: Delta V Rtn M S
          description: The mean of one; zero if they go any way
          default:
          - 0.0
          - 0.0
          - 0.0
        sigma_m_s:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
          - type: 'null'
          title: Sigma M S
          description: Of one about that mean, on each axis; a fifth of its size by default
        regular:
          type: boolean
          title: Regular
          description: 'False: they come at random times'
          default: true
      additionalProperties: false
      type: object
      required:
      - interval_s
      title: MomentumDumps
      description: Small kicks that the spacecraft gives itself, and that nobody commands or reports.
    Navigation:
      properties:
        sigma_position_m:
          type: number
          maximum: 10000.0
          minimum: 0.0
          title: Sigma Position M
          description: 'Zero: the true state is known'
          default: 0.0
        sigma_velocity_m_s:
          anyOf:
          - type: number
            maximum: 100.0
            minimum: 1.0e-09
          - type: 'null'
          title: Sigma Velocity M S
        step_s:
          anyOf:
          - type: number
            maximum: 86400.0
            minimum: 10.0
          - type: 'null'
          title: Step S
        arc_s:
          anyOf:
          - type: number
            maximum: 864000.0
            minimum: 600.0
          - type: 'null'
          title: Arc S
          description: How much is fitted
        filtered:
          type: boolean
          title: Filtered
          description: 'False: one raw state of each deputy, as in Tragesser'
          default: true
      additionalProperties: false
      type: object
      title: Navigation
      description: 'Fixes every step_s, fitted as in a real cycle.


        If not filtered, the planner is given one noisy state of each deputy, and the chief''s true one. The paper''s

        deadband law is then run whenever a deputy reaches its trigger, as if it were watched all the time.'
    NewToken:
      properties:
        name:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Name
        roles:
          items:
            type: string
            enum:
            - viewer
            - telemetry
            - operator
            - approver
            - uplink
            - admin
          type: array
          maxItems: 6
          minItems: 1
          title: Roles
      additionalProperties: false
      type: object
      required:
      - name
      - roles
      title: NewToken
    NewWebhook:
      properties:
        url:
          type: string
          maxLength: 2000
          minLength: 1
          title: Url
          description: Its host must be in STATIONKEEPER_ALLOWED_HOSTS
        topics:
          items:
            type: string
            enum:
            - cycle
            - command_set
            - alert
            - outlook
          type: array
          maxItems: 4
          title: Topics
          description: All by default
          default: []
      additionalProperties: false
      type: object
      required:
      - url
      title: NewWebhook
    NextBurn:
      properties:
        spacecraft_id:
          type: string
          title: Spacecraft Id
        start:
          type: string
          title: Start
        status:
          type: string
          enum:
          - proposed
          - approved
          - claimed
          - uplinked
          - executed
          - rejected
          - superseded
          - expired
          - in_doubt
          - cancelled
          title: Status
      additionalProperties: true
      type: object
      required:
      - spacecraft_id
      - start
      - status
      title: NextBurn
    NoiseScales:
      properties:
        surface_forces:
          type: number
          title: Surface Forces
          default: 1.0
        other:
          type: number
          title: Other
          default: 1.0
      type: object
      title: NoiseScales
      description: 'A spacecraft''s process noise against the usual: that of drag and radiation pressure, and the
        rest.'
    Orbit:
      properties:
        epoch:
          type: string
          title: Epoch
        position_m:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Position M
        velocity_m_s:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Velocity M S
        id:
          type: string
          title: Id
        spacecraft_id:
          type: string
          title: Spacecraft Id
        quality:
          type: string
          enum:
          - good
          - suspect
          title: Quality
        frame:
          type: string
          enum:
          - GCRF
          - EME2000
          - ITRF
          - TEME
          - TOD
          title: Frame
        covariance:
          items:
            items:
              type: number
            type: array
          type: array
          title: Covariance
          description: 6 by 6, of position_m and velocity_m_s
        parameters:
          additionalProperties:
            type: number
          type: object
          title: Parameters
          description: cd and cr where the data shows them; empirical terms
        parameter_sigmas:
          additionalProperties:
            type: number
          type: object
          title: Parameter Sigmas
        mass_kg:
          type: number
          title: Mass Kg
        force_model:
          $ref: '#/components/schemas/ForceModel'
        start:
          type: string
          title: Start
        residual_rms_m:
          anyOf:
          - type: number
          - type: 'null'
          title: Residual Rms M
          description: Of the length of the position residuals that were used
        used:
          type: integer
          title: Used
        rejected:
          type: integer
          title: Rejected
        measurements:
          items:
            $ref: '#/components/schemas/SeriesSummary'
          type: array
          title: Measurements
        maneuvers:
          items:
            $ref: '#/components/schemas/Maneuver'
          type: array
          title: Maneuvers
        relative:
          anyOf:
          - $ref: '#/components/schemas/Relative'
          - type: 'null'
        warnings:
          items:
            type: string
          type: array
          title: Warnings
          description: Why the orbit is suspect, if it is, comes first
        telemetry:
          additionalProperties: true
          type: object
          title: Telemetry
        environment:
          additionalProperties:
            type: string
          type: object
          title: Environment
        noise_scales:
          $ref: '#/components/schemas/NoiseScales'
          description: Of its predictions; from the scores
        unseen:
          items:
            type: string
          type: array
          title: Unseen
          description: 'What the data does not show: along_track, eccentricity, plane'
          default: []
        momentum_dumps:
          anyOf:
          - $ref: '#/components/schemas/ExpectedDumps'
          - type: 'null'
          description: Declared or learnt; its predictions have them
      additionalProperties: true
      type: object
      required:
      - epoch
      - position_m
      - velocity_m_s
      - id
      - spacecraft_id
      - quality
      - frame
      - covariance
      - parameters
      - parameter_sigmas
      - mass_kg
      - force_model
      - start
      - residual_rms_m
      - used
      - rejected
      - measurements
      - maneuvers
      - relative
      - warnings
      - telemetry
      - environment
      title: Orbit
    OrbitRequest:
      properties:
        force_model:
          anyOf:
          - $ref: '#/components/schemas/ForceModel'
          - type: 'null'
        method:
          type: string
          enum:
          - batch
          - filter
          title: Method
          default: batch
        process_noise_m2_s3:
          type: number
          maximum: 1.0
          minimum: 0.0
          title: Process Noise M2 S3
          description: The filter's, on each axis
          default: 1.0e-10
        empirical_accelerations:
          anyOf:
          - items:
              $ref: '#/components/schemas/Empirical'
            type: array
            maxItems: 6
          - type: 'null'
          title: Empirical Accelerations
        detect_burns:
          type: boolean
          title: Detect Burns
          default: true
        learn_dumps:
          type: boolean
          title: Learn Dumps
          description: Take small unreported burns that recur for momentum dumps
          default: true
        start:
          anyOf:
          - type: string
            maxLength: 64
            examples:
            - '2024-03-01T00:00:00Z'
          - type: 'null'
          title: Start
          description: By default one to three days before the end; more for sparse data
        end:
          anyOf:
          - type: string
            maxLength: 64
            examples:
            - '2024-03-01T00:00:00Z'
          - type: 'null'
          title: End
        first_guess:
          anyOf:
          - type: string
            maxLength: 20000
          - $ref: '#/components/schemas/State'
          - type: 'null'
          title: First Guess
          description: A state, or the text of a TLE, OMM or OPM
        burn_times:
          items:
            $ref: '#/components/schemas/BurnTime'
          type: array
          maxItems: 20
          title: Burn Times
          description: Burns whose size is to be estimated
          default: []
        relative_to:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: 'null'
          title: Relative To
          description: Use this observer's relative measurements too
      additionalProperties: false
      type: object
      title: OrbitRequest
    OrderedBurn:
      properties:
        spacecraft_id:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Spacecraft Id
        thruster_id:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Thruster Id
        start:
          type: string
          maxLength: 64
          title: Start
          examples:
          - '2024-03-01T00:00:00Z'
        duration_s:
          type: number
          maximum: 31622400.0
          minimum: 0.001
          title: Duration S
        direction_rtn:
          anyOf:
          - prefixItems:
            - type: number
            - type: number
            - type: number
            type: array
            maxItems: 3
            minItems: 3
            description: Radial, transverse, normal
          - type: 'null'
          title: Direction Rtn
          description: For a thruster that a slew points
      additionalProperties: false
      type: object
      required:
      - spacecraft_id
      - thruster_id
      - start
      - duration_s
      title: OrderedBurn
    Outlook:
      properties:
        status:
          type: string
          enum:
          - ok
          - pending
          - at_risk
          - unknown
          title: Status
          description: 'ok: the limits hold with what is on board. pending: they hold only if the open sets fly.
            at_risk: not even then. unknown: there is no orbit to trust'
        reason:
          anyOf:
          - type: string
          - type: 'null'
          title: Reason
          description: What breaks, and what to do
        first_violation_at:
          anyOf:
          - type: string
          - type: 'null'
          title: First Violation At
          description: 'When pending: if the open sets do not fly'
        as_of:
          type: string
          title: As Of
        until:
          type: string
          title: Until
        up_to_date:
          type: boolean
          title: Up To Date
          description: Whether it has every change that was made before the request
          default: true
        checks:
          items:
            $ref: '#/components/schemas/Check'
          type: array
          title: Checks
          description: With what is on board when ok; otherwise with the open sets too
          default: []
        warnings:
          items:
            type: string
          type: array
          title: Warnings
          default: []
        orbits_fitted_until:
          anyOf:
          - additionalProperties:
              type: string
            type: object
          - type: 'null'
          title: Orbits Fitted Until
          description: Later measurements agreed, and took no fit
      additionalProperties: true
      type: object
      required:
      - status
      - as_of
      - until
      title: Outlook
    OutsideBurn:
      properties:
        start:
          type: string
          maxLength: 64
          title: Start
          examples:
          - '2024-03-01T00:00:00Z'
        duration_s:
          type: number
          maximum: 31622400.0
          minimum: 0.001
          title: Duration S
        thrust_n:
          type: number
          maximum: 1000000000.0
          minimum: 1.0e-09
          title: Thrust N
        isp_s:
          type: number
          maximum: 1000000000.0
          minimum: 1.0
          title: Isp S
        direction_rtn:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Direction Rtn
          description: Radial, transverse, normal
        thruster_id:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: 'null'
          title: Thruster Id
      additionalProperties: false
      type: object
      required:
      - start
      - duration_s
      - thrust_n
      - isp_s
      - direction_rtn
      title: OutsideBurn
    Page_Alert_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Alert'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[Alert]
    Page_Batch_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Batch'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[Batch]
    Page_Calibration_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Calibration'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[Calibration]
    Page_ChainEntry_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/ChainEntry'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[ChainEntry]
    Page_CommandSet_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/CommandSet'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[CommandSet]
    Page_Cycle_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Cycle'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[Cycle]
    Page_Delivery_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Delivery'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[Delivery]
    Page_EnvironmentVersion_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/EnvironmentVersion'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[EnvironmentVersion]
    Page_Example_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Example'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[Example]
    Page_GroupStatus_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/GroupStatus'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[GroupStatus]
    Page_Job_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Job'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[Job]
    Page_Orbit_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Orbit'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[Orbit]
    Page_Score_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Score'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[Score]
    Page_StoredBurn_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/StoredBurn'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[StoredBurn]
    Page_StoredGroup_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/StoredGroup'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[StoredGroup]
    Page_StoredSpacecraft_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/StoredSpacecraft'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[StoredSpacecraft]
    Page_StoredStation_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/StoredStation'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[StoredStation]
    Page_Token_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Token'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[Token]
    Page_Webhook_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Webhook'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
      additionalProperties: true
      type: object
      required:
      - items
      - next_cursor
      title: Page[Webhook]
    Pair:
      properties:
        between:
          prefixItems:
          - type: string
          - type: string
          type: array
          maxItems: 2
          minItems: 2
          title: Between
        epochs:
          items:
            type: string
          type: array
          title: Epochs
        radial_m:
          items:
            type: number
          type: array
          title: Radial M
        normal_m:
          items:
            type: number
          type: array
          title: Normal M
        distance_m:
          items:
            type: number
          type: array
          title: Distance M
      additionalProperties: true
      type: object
      required:
      - between
      - epochs
      - radial_m
      - normal_m
      - distance_m
      title: Pair
    PassiveSafety:
      properties:
        radial_normal_gap_m:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 0.0
          - type: 'null'
          title: Radial Normal Gap M
          description: By default three quarters of a relative_ei geometry's own, once it is on station
        separation_m:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 0.0
          - type: 'null'
          title: Separation M
          description: The least distance if all burns stop, at any time
        coast_s:
          type: number
          maximum: 604800.0
          minimum: 600.0
          title: Coast S
          description: How long that distance must hold after they stop
          default: 86400.0
      additionalProperties: false
      type: object
      title: PassiveSafety
      description: Limits between every two members. Zero turns one off.
    PendingApproval:
      properties:
        approval:
          oneOf:
          - $ref: '#/components/schemas/Manual'
          - $ref: '#/components/schemas/Auto'
          title: Approval
          discriminator:
            propertyName: mode
            mapping:
              auto: '#/components/schemas/Auto'
              manual: '#/components/schemas/Manual'
        requested_by:
          type: string
          title: Requested By
      additionalProperties: true
      type: object
      required:
      - approval
      - requested_by
      title: PendingApproval
      description: A looser approval that waits for a second person.
    Point:
      properties:
        epoch:
          type: string
          title: Epoch
        position_m:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Position M
        velocity_m_s:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Velocity M S
        covariance:
          anyOf:
          - items:
              items:
                type: number
              type: array
            type: array
          - type: 'null'
          title: Covariance
          description: 6 by 6, in the same frame; only of a propagation that asks for it
      additionalProperties: true
      type: object
      required:
      - epoch
      - position_m
      - velocity_m_s
      title: Point
    Prediction:
      properties:
        with_commands:
          anyOf:
          - $ref: '#/components/schemas/Tracks'
          - type: 'null'
          description: Null where the cycle came to no plan
        without_commands:
          anyOf:
          - $ref: '#/components/schemas/Tracks'
          - type: 'null'
      additionalProperties: true
      type: object
      required:
      - with_commands
      - without_commands
      title: Prediction
    Propagation:
      properties:
        id:
          type: string
          title: Id
        frame:
          type: string
          enum:
          - GCRF
          - EME2000
          - ITRF
          - TEME
          - TOD
          title: Frame
        force_model:
          $ref: '#/components/schemas/ForceModel'
        environment:
          additionalProperties:
            type: string
          type: object
          title: Environment
        end_mass_kg:
          type: number
          title: End Mass Kg
        states:
          items:
            $ref: '#/components/schemas/Point'
          type: array
          title: States
        events:
          items:
            $ref: '#/components/schemas/Event'
          type: array
          title: Events
        warnings:
          items:
            type: string
          type: array
          title: Warnings
      additionalProperties: true
      type: object
      required:
      - id
      - frame
      - force_model
      - environment
      - end_mass_kg
      - states
      - events
      - warnings
      title: Propagation
    PropagationRequest:
      properties:
        orbit_determination_id:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: 'null'
          title: Orbit Determination Id
        spacecraft_id:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: 'null'
          title: Spacecraft Id
        state:
          anyOf:
          - $ref: '#/components/schemas/State'
          - type: 'null'
        spacecraft:
          anyOf:
          - $ref: '#/components/schemas/Spacecraft'
          - type: 'null'
        start:
          anyOf:
          - type: string
            maxLength: 64
            examples:
            - '2024-03-01T00:00:00Z'
          - type: 'null'
          title: Start
          description: Of the output; by default the orbit's epoch
        end:
          anyOf:
          - type: string
            maxLength: 64
            examples:
            - '2024-03-01T00:00:00Z'
          - type: 'null'
          title: End
        duration_s:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: -1000000000.0
          - type: 'null'
          title: Duration S
          description: Elapsed from start
        step_s:
          type: number
          maximum: 1000000000.0
          minimum: 0.001
          title: Step S
        frame:
          type: string
          enum:
          - GCRF
          - EME2000
          - ITRF
          - TEME
          - TOD
          title: Frame
          default: GCRF
        burns:
          items:
            $ref: '#/components/schemas/Burn'
          type: array
          maxItems: 1000
          title: Burns
          default: []
        force_model:
          anyOf:
          - $ref: '#/components/schemas/ForceModel'
          - type: 'null'
        events:
          items:
            type: string
            enum:
            - eclipses
            - nodes
            - apsides
          type: array
          maxItems: 3
          title: Events
          default:
          - eclipses
          - nodes
          - apsides
        stations:
          items:
            type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          type: array
          maxItems: 50
          title: Stations
          description: Stations whose passes to list
          default: []
        closest_approach_to:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: 'null'
          title: Closest Approach To
          description: A spacecraft
        covariance:
          type: boolean
          title: Covariance
          description: Give each state its covariance
          default: false
      additionalProperties: false
      type: object
      required:
      - step_s
      title: PropagationRequest
    Receipt:
      properties:
        batch_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Batch Id
          description: Null if nothing was new
        accepted:
          type: integer
          title: Accepted
        duplicates:
          type: integer
          title: Duplicates
        rejected:
          items:
            $ref: '#/components/schemas/RejectedRow'
          type: array
          title: Rejected
          description: The first 1000
        rejected_count:
          type: integer
          title: Rejected Count
        warnings:
          items:
            type: string
          type: array
          title: Warnings
        dry_run:
          type: boolean
          title: Dry Run
        sha256:
          type: string
          title: Sha256
        understood:
          $ref: '#/components/schemas/Understood'
      additionalProperties: true
      type: object
      required:
      - batch_id
      - accepted
      - duplicates
      - rejected
      - rejected_count
      - warnings
      - dry_run
      - sha256
      - understood
      title: Receipt
    Refresh:
      properties:
        url:
          type: string
          maxLength: 2000
          minLength: 1
          title: Url
          description: Its host must be in STATIONKEEPER_ALLOWED_HOSTS
      additionalProperties: false
      type: object
      required:
      - url
      title: Refresh
    RejectedRow:
      properties:
        row:
          type: integer
          title: Row
          description: 'From 1: the line of a file, or the place in the list'
        reason:
          type: string
          title: Reason
      additionalProperties: true
      type: object
      required:
      - row
      - reason
      title: RejectedRow
    Rejection:
      properties:
        reason:
          type: string
          maxLength: 2000
          minLength: 1
          title: Reason
      additionalProperties: false
      type: object
      required:
      - reason
      title: Rejection
    Relative:
      properties:
        to:
          type: string
          title: To
        position_rtn_m:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Position Rtn M
        velocity_rtn_m_s:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Velocity Rtn M S
          description: In the observer's rotating axes
        covariance:
          items:
            items:
              type: number
            type: array
          type: array
          title: Covariance
      additionalProperties: true
      type: object
      required:
      - to
      - position_rtn_m
      - velocity_rtn_m_s
      - covariance
      title: Relative
    RelativeEi:
      properties:
        kind:
          type: string
          const: relative_ei
          title: Kind
        eccentricity_m:
          prefixItems:
          - type: number
            maximum: 200000.0
            minimum: -200000.0
          - type: number
            maximum: 200000.0
            minimum: -200000.0
          type: array
          maxItems: 2
          minItems: 2
          title: Eccentricity M
        inclination_m:
          prefixItems:
          - type: number
            maximum: 200000.0
            minimum: -200000.0
          - type: number
            maximum: 200000.0
            minimum: -200000.0
          type: array
          maxItems: 2
          minItems: 2
          title: Inclination M
        separation_m:
          type: number
          maximum: 20000000.0
          minimum: -20000000.0
          title: Separation M
          description: Of the centre; positive is ahead of the chief
          default: 0.0
      additionalProperties: false
      type: object
      required:
      - kind
      - eccentricity_m
      - inclination_m
      title: RelativeEi
      description: The relative eccentricity and inclination vectors times the semi-major axis. Parallel ones are
        safe.
    RelativeEllipse:
      properties:
        kind:
          type: string
          const: relative_ellipse
          title: Kind
        semi_major_m:
          type: number
          maximum: 200000.0
          minimum: 0.0
          title: Semi Major M
        separation_m:
          type: number
          maximum: 20000000.0
          minimum: -20000000.0
          title: Separation M
          description: Of the centre; positive is ahead of the chief
          default: 0.0
        cross_amplitude_m:
          type: number
          maximum: 200000.0
          minimum: 0.0
          title: Cross Amplitude M
          default: 0.0
        phase_deg:
          type: number
          maximum: 360.0
          minimum: -360.0
          title: Phase Deg
          description: At the ascending node
          default: 0.0
        cross_phase_deg:
          type: number
          maximum: 360.0
          minimum: -360.0
          title: Cross Phase Deg
          description: At the ascending node
          default: 0.0
      additionalProperties: false
      type: object
      required:
      - kind
      - semi_major_m
      title: RelativeEllipse
      description: Tragesser's a_e, y_d, z_max, beta and gamma.
    Relocation:
      properties:
        arrive_by:
          type: string
          maxLength: 64
          title: Arrive By
          examples:
          - '2024-03-01T00:00:00Z'
        clearance_m:
          type: number
          maximum: 500000.0
          minimum: 0.0
          title: Clearance M
          description: The drift orbit's least distance from the ring
          default: 40000.0
      additionalProperties: false
      type: object
      required:
      - arrive_by
      title: Relocation
      description: The member is elsewhere on the ring, and drifts to the slot's longitude the shorter way round.
    Replay:
      properties:
        id:
          type: string
          title: Id
        cycle_id:
          type: string
          title: Cycle Id
        same:
          type: boolean
          title: Same
          description: To a tick of on-time and a ten-thousandth of each size
        bit_for_bit:
          type: boolean
          title: Bit For Bit
        differences:
          items:
            type: string
          type: array
          title: Differences
        commands:
          additionalProperties:
            items:
              additionalProperties: true
              type: object
            type: array
          type: object
          title: Commands
        software_versions:
          additionalProperties:
            type: string
          type: object
          title: Software Versions
      additionalProperties: true
      type: object
      required:
      - id
      - cycle_id
      - same
      - bit_for_bit
      - differences
      - commands
      - software_versions
      title: Replay
    Residual:
      properties:
        epoch:
          type: string
          title: Epoch
        values:
          items:
            type: number
          type: array
          title: Values
          description: Observed less computed; in RTN for positions and velocities
        used:
          type: boolean
          title: Used
      additionalProperties: true
      type: object
      required:
      - epoch
      - values
      - used
      title: Residual
    ResidualSeries:
      properties:
        kind:
          type: string
          title: Kind
        source:
          type: string
          title: Source
        unit:
          type: string
          title: Unit
        used:
          type: integer
          title: Used
        rejected:
          type: integer
          title: Rejected
        rms:
          type: number
          title: Rms
        bias:
          anyOf:
          - type: number
          - type: 'null'
          title: Bias
        bias_sigma:
          anyOf:
          - type: number
          - type: 'null'
          title: Bias Sigma
        points:
          items:
            $ref: '#/components/schemas/Residual'
          type: array
          title: Points
      additionalProperties: true
      type: object
      required:
      - kind
      - source
      - unit
      - used
      - rejected
      - rms
      - bias
      - bias_sigma
      - points
      title: ResidualSeries
    Residuals:
      properties:
        series:
          items:
            $ref: '#/components/schemas/ResidualSeries'
          type: array
          title: Series
      additionalProperties: true
      type: object
      required:
      - series
      title: Residuals
    Resolution:
      properties:
        uplinked:
          type: boolean
          title: Uplinked
          description: Whether the commands reached the spacecraft
        reason:
          type: string
          maxLength: 2000
          minLength: 1
          title: Reason
      additionalProperties: false
      type: object
      required:
      - uplinked
      - reason
      title: Resolution
    Review:
      properties:
        spacecraft_id:
          type: string
          title: Spacecraft Id
        start:
          type: string
          title: Start
        end:
          type: string
          title: End
        orbit_determination_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Orbit Determination Id
        maneuvers:
          items:
            $ref: '#/components/schemas/Maneuver'
          type: array
          title: Maneuvers
      additionalProperties: true
      type: object
      required:
      - spacecraft_id
      - start
      - end
      - orbit_determination_id
      - maneuvers
      title: Review
    Scenario:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          title: Name
          default: Simulation
        start:
          type: string
          maxLength: 64
          title: Start
          examples:
          - '2024-03-01T00:00:00Z'
        cycles:
          anyOf:
          - type: integer
            maximum: 10000.0
            minimum: 1.0
          - type: 'null'
          title: Cycles
        duration_s:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 600.0
          - type: 'null'
          title: Duration S
        runs:
          type: integer
          minimum: 1.0
          title: Runs
          default: 1
        seed:
          type: integer
          maximum: 2147483648.0
          minimum: 0.0
          title: Seed
          description: Run k has seed + k
          default: 0
        spacecraft:
          patternProperties:
            ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$:
              $ref: '#/components/schemas/Spacecraft'
          type: object
          title: Spacecraft
        group:
          $ref: '#/components/schemas/Group'
        chief_orbit:
          anyOf:
          - $ref: '#/components/schemas/MeanOrbit'
          - type: 'null'
        design_method:
          type: string
          enum:
          - hill
          - period_matching
          - rate_matching
          - refined
          title: Design Method
          default: refined
        offsets:
          patternProperties:
            ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$:
              $ref: '#/components/schemas/Start'
          type: object
          title: Offsets
          default: {}
        navigation:
          $ref: '#/components/schemas/Navigation'
          default:
            sigma_position_m: 0.0
            filtered: true
        execution:
          $ref: '#/components/schemas/api__models__studies__Execution'
          default:
            sigma_magnitude: 0.0
            sigma_pointing_deg: 0.0
        force_model:
          anyOf:
          - $ref: '#/components/schemas/ForceModel'
          - type: 'null'
          description: The true one; the planners' is group.estimation's
        density_scale:
          type: number
          maximum: 100.0
          minimum: 0.0
          title: Density Scale
          description: True density over the model's
          default: 1.0
        control:
          type: boolean
          title: Control
          default: true
        momentum_dumps:
          anyOf:
          - patternProperties:
              ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$:
                $ref: '#/components/schemas/MomentumDumps'
            type: object
          - type: 'null'
          title: Momentum Dumps
          description: The true ones, by spacecraft, where they are not as it declares
      additionalProperties: false
      type: object
      required:
      - start
      - spacecraft
      - group
      title: Scenario
      description: With control off, nothing burns.
    Schedule:
      properties:
        every_s:
          anyOf:
          - type: number
            maximum: 31622400.0
            minimum: 5.0
          - type: 'null'
          title: Every S
          description: The first is at once
        on_telemetry:
          type: boolean
          title: On Telemetry
          default: false
        min_gap_s:
          type: number
          maximum: 31622400.0
          minimum: 0.0
          title: Min Gap S
          description: Between a cycle and one that telemetry starts
          default: 600.0
      additionalProperties: false
      type: object
      title: Schedule
    Score:
      properties:
        orbit_determination_id:
          type: string
          title: Orbit Determination Id
        predicted_by:
          type: string
          title: Predicted By
          description: The earlier orbit determination
        epoch:
          type: string
          title: Epoch
        horizon_s:
          type: number
          title: Horizon S
        error_m:
          type: number
          title: Error M
        error_rtn_m:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Error Rtn M
          description: The new orbit less the prediction
        sigma_rtn_m:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Sigma Rtn M
          description: Of the prediction and the new orbit together
        mahalanobis:
          type: number
          title: Mahalanobis
          description: The error in units of that covariance; its median is 1.5 for a true one
        counted:
          type: boolean
          title: Counted
          description: Whether it bears on the spacecraft's noise_scales
      additionalProperties: true
      type: object
      required:
      - orbit_determination_id
      - predicted_by
      - epoch
      - horizon_s
      - error_m
      - error_rtn_m
      - sigma_rtn_m
      - mahalanobis
      - counted
      title: Score
    SeriesSummary:
      properties:
        kind:
          type: string
          title: Kind
        source:
          type: string
          title: Source
        unit:
          type: string
          title: Unit
        used:
          type: integer
          title: Used
        rejected:
          type: integer
          title: Rejected
        rms:
          type: number
          title: Rms
        bias:
          anyOf:
          - type: number
          - type: 'null'
          title: Bias
        bias_sigma:
          anyOf:
          - type: number
          - type: 'null'
          title: Bias Sigma
      additionalProperties: true
      type: object
      required:
      - kind
      - source
      - unit
      - used
      - rejected
      - rms
      - bias
      - bias_sigma
      title: SeriesSummary
    SetSummary:
      properties:
        id:
          type: string
          title: Id
        cycle_id:
          type: string
          title: Cycle Id
        spacecraft_id:
          type: string
          title: Spacecraft Id
        status:
          type: string
          enum:
          - proposed
          - approved
          - claimed
          - uplinked
          - executed
          - rejected
          - superseded
          - expired
          - in_doubt
          - cancelled
          title: Status
        uplink_by:
          type: string
          title: Uplink By
        withheld:
          anyOf:
          - type: string
          - type: 'null'
          title: Withheld
      additionalProperties: true
      type: object
      required:
      - id
      - cycle_id
      - spacecraft_id
      - status
      - uplink_by
      - withheld
      title: SetSummary
    Sight:
      properties:
        between:
          prefixItems:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          type: array
          maxItems: 2
          minItems: 2
          title: Between
        half_angle_deg:
          type: number
          exclusiveMaximum: 90.0
          exclusiveMinimum: 0.0
          title: Half Angle Deg
      additionalProperties: false
      type: object
      required:
      - between
      - half_angle_deg
      title: Sight
    SightChoice:
      properties:
        option:
          type: integer
          maximum: 10000.0
          minimum: 1.0
          title: Option
      additionalProperties: false
      type: object
      required:
      - option
      title: SightChoice
    SightOption:
      properties:
        number:
          type: integer
          title: Number
        between:
          prefixItems:
          - type: string
          - type: string
          type: array
          maxItems: 2
          minItems: 2
          title: Between
        spacecraft_id:
          type: string
          title: Spacecraft Id
        plane:
          type: string
          enum:
          - in_plane
          - out_of_plane
          - both
          title: Plane
        restored_at:
          type: string
          title: Restored At
        time_to_restore_s:
          type: number
          title: Time To Restore S
          description: From as_of
        delta_v_m_s:
          type: number
          title: Delta V M S
        fuel_optimal:
          type: boolean
          title: Fuel Optimal
          description: The paper's sequence, to compare with
        impulses:
          items:
            additionalProperties: true
            type: object
          type: array
          title: Impulses
      additionalProperties: true
      type: object
      required:
      - number
      - between
      - spacecraft_id
      - plane
      - restored_at
      - time_to_restore_s
      - delta_v_m_s
      - fuel_optimal
      - impulses
      title: SightOption
      description: A way to restore a line of sight.
    SightRequest:
      properties:
        as_of:
          anyOf:
          - type: string
            maxLength: 64
            examples:
            - '2024-03-01T00:00:00Z'
          - type: 'null'
          title: As Of
        spacecraft_id:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: 'null'
          title: Spacecraft Id
          description: Which member burns; by default the second of each pair
      additionalProperties: false
      type: object
      title: SightRequest
    SightStudy:
      properties:
        id:
          type: string
          title: Id
        group_id:
          type: string
          title: Group Id
        as_of:
          type: string
          title: As Of
        violations:
          items:
            $ref: '#/components/schemas/Violation'
          type: array
          title: Violations
        options:
          items:
            $ref: '#/components/schemas/SightOption'
          type: array
          title: Options
        warnings:
          items:
            type: string
          type: array
          title: Warnings
      additionalProperties: true
      type: object
      required:
      - id
      - group_id
      - as_of
      - violations
      - options
      - warnings
      title: SightStudy
    Simulation:
      properties:
        id:
          type: string
          title: Id
        name:
          type: string
          title: Name
        summary:
          additionalProperties: true
          type: object
          title: Summary
          description: Mean, min and max of each figure, for the group and each member
        runs:
          items:
            additionalProperties: true
            type: object
          type: array
          title: Runs
        plots:
          items:
            additionalProperties: true
            type: object
          type: array
          title: Plots
          description: Of the first run
      additionalProperties: true
      type: object
      required:
      - id
      - name
      - summary
      - runs
      - plots
      title: Simulation
    SlewCommand:
      properties:
        id:
          type: string
          title: Id
        kind:
          type: string
          const: slew
          title: Kind
        start:
          type: string
          title: Start
        duration_s:
          type: number
          title: Duration S
        direction_rtn:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Direction Rtn
      additionalProperties: true
      type: object
      required:
      - id
      - kind
      - start
      - duration_s
      - direction_rtn
      title: SlewCommand
    SlotDesign:
      properties:
        members:
          items:
            $ref: '#/components/schemas/Centres'
          type: array
          title: Members
        eccentricity_radius:
          type: number
          title: Eccentricity Radius
        guaranteed_separation_m:
          anyOf:
          - type: number
          - type: 'null'
          title: Guaranteed Separation M
          description: Radial-normal, so whatever the longitudes do
        east_west_m_s_a_year:
          type: number
          title: East West M S A Year
        north_south_m_s_a_year:
          type: number
          title: North South M S A Year
      additionalProperties: true
      type: object
      required:
      - members
      - eccentricity_radius
      - guaranteed_separation_m
      - east_west_m_s_a_year
      - north_south_m_s_a_year
      title: SlotDesign
    SlotMember:
      properties:
        id:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Id
        eccentricity_centre:
          prefixItems:
          - type: number
            maximum: 0.01
            minimum: -0.01
          - type: number
            maximum: 0.01
            minimum: -0.01
          type: array
          maxItems: 2
          minItems: 2
          title: Eccentricity Centre
          default:
          - 0.0
          - 0.0
        inclination_centre_deg:
          prefixItems:
          - type: number
            maximum: 20.0
            minimum: -20.0
          - type: number
            maximum: 20.0
            minimum: -20.0
          type: array
          maxItems: 2
          minItems: 2
          title: Inclination Centre Deg
          default:
          - 0.0
          - 0.0
        longitude_offset_deg:
          type: number
          maximum: 5.0
          minimum: -5.0
          title: Longitude Offset Deg
          description: From the box's centre
          default: 0.0
        commanded:
          type: boolean
          title: Commanded
          description: False for a neighbour, which is only kept clear of
          default: true
        relocation:
          anyOf:
          - $ref: '#/components/schemas/Relocation'
          - type: 'null'
        graveyard:
          anyOf:
          - $ref: '#/components/schemas/Graveyard'
          - type: 'null'
          description: The member leaves the slot for good
      additionalProperties: false
      type: object
      required:
      - id
      title: SlotMember
      description: 'Centres are true of date: e(cos, sin)(node + perigee), and i(cos, sin)(node) in degrees.'
    SlotWish:
      properties:
        member_count:
          type: integer
          maximum: 16.0
          minimum: 1.0
          title: Member Count
        longitude_deg:
          type: number
          maximum: 360.0
          minimum: -180.0
          title: Longitude Deg
        longitude_half_width_deg:
          type: number
          maximum: 5.0
          minimum: 0.001
          title: Longitude Half Width Deg
        latitude_half_width_deg:
          type: number
          maximum: 90.0
          minimum: 0.001
          title: Latitude Half Width Deg
        min_separation_m:
          type: number
          maximum: 1000000000.0
          minimum: 1.0e-09
          title: Min Separation M
        cycle_days:
          type: number
          maximum: 60.0
          minimum: 1.0
          title: Cycle Days
          default: 14.0
        area_to_mass_m2_kg:
          type: number
          maximum: 1.0
          minimum: 0.0
          title: Area To Mass M2 Kg
          default: 0.03767
        cr:
          type: number
          maximum: 5.0
          minimum: 0.0
          title: Cr
          default: 1.3
        layout:
          type: string
          enum:
          - centred
          - polygon
          title: Layout
          description: centred has the chief in the middle
          default: centred
        epoch:
          anyOf:
          - type: string
            maxLength: 64
            examples:
            - '2024-03-01T00:00:00Z'
          - type: 'null'
          title: Epoch
          description: Where the budget's year starts; now by default
      additionalProperties: false
      type: object
      required:
      - member_count
      - longitude_deg
      - longitude_half_width_deg
      - latitude_half_width_deg
      - min_separation_m
      title: SlotWish
    Spacecraft:
      properties:
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Name
        mass_kg:
          type: number
          maximum: 1000000000.0
          minimum: 1.0e-09
          title: Mass Kg
          description: Now. Burns that are executed later are taken off it
        dry_mass_kg:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Dry Mass Kg
        low_propellant_kg:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 0.0
          - type: 'null'
          title: Low Propellant Kg
          description: Alert below this; by default at ten cycles' worth
        tank_capacity_kg:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Tank Capacity Kg
        drag_area_m2:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          title: Drag Area M2
        drag_area_range_m2:
          anyOf:
          - prefixItems:
            - type: number
              maximum: 1000000000.0
              minimum: 0.0
            - type: number
              maximum: 1000000000.0
              minimum: 0.0
            type: array
            maxItems: 2
            minItems: 2
          - type: 'null'
          title: Drag Area Range M2
        cd:
          type: number
          maximum: 100.0
          minimum: 0.0
          title: Cd
        srp_area_m2:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          title: Srp Area M2
        cr:
          type: number
          maximum: 100.0
          minimum: 0.0
          title: Cr
        thrusters:
          items:
            $ref: '#/components/schemas/Thruster'
          type: array
          maxItems: 32
          title: Thrusters
          default: []
        telemetry_profile:
          anyOf:
          - $ref: '#/components/schemas/FileOptions'
          - type: 'null'
          description: The options for its tables
        burn_errors:
          anyOf:
          - $ref: '#/components/schemas/BurnErrors'
          - type: 'null'
          description: What the judge allows for; 1% and 0.1 deg by default
        max_firing_s_a_day:
          anyOf:
          - type: number
            maximum: 86400.0
            minimum: 0.001
          - type: 'null'
          title: Max Firing S A Day
          description: The sum of all thrusters' on-times in each UTC day
        fire_together:
          items:
            items:
              type: string
              pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
            type: array
            maxItems: 8
            minItems: 2
          type: array
          maxItems: 16
          title: Fire Together
          description: Sets of fixed thrusters that may fire at once; any others fire one at a time
          default: []
        momentum_dumps:
          anyOf:
          - $ref: '#/components/schemas/MomentumDumps'
          - type: 'null'
          description: Without this, they are learnt from the fits
      additionalProperties: false
      type: object
      required:
      - mass_kg
      - drag_area_m2
      - cd
      - srp_area_m2
      - cr
      title: Spacecraft
    Start:
      properties:
        position_rtn_m:
          prefixItems:
          - type: number
            maximum: 20000000.0
            minimum: -20000000.0
          - type: number
            maximum: 20000000.0
            minimum: -20000000.0
          - type: number
            maximum: 20000000.0
            minimum: -20000000.0
          type: array
          maxItems: 3
          minItems: 3
          title: Position Rtn M
          default:
          - 0.0
          - 0.0
          - 0.0
        velocity_rtn_m_s:
          prefixItems:
          - type: number
            maximum: 20000000.0
            minimum: -20000000.0
          - type: number
            maximum: 20000000.0
            minimum: -20000000.0
          - type: number
            maximum: 20000000.0
            minimum: -20000000.0
          type: array
          maxItems: 3
          minItems: 3
          title: Velocity Rtn M S
          default:
          - 0.0
          - 0.0
          - 0.0
        from_chief:
          type: boolean
          title: From Chief
          default: false
        sigma_position_m:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          title: Sigma Position M
          default: 0.0
        sigma_velocity_m_s:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          title: Sigma Velocity M S
          default: 0.0
      additionalProperties: false
      type: object
      title: Start
      description: Curvilinear RTN, from the member's station or from the chief.
    State:
      properties:
        epoch:
          type: string
          maxLength: 64
          title: Epoch
        frame:
          type: string
          enum:
          - GCRF
          - EME2000
          - ITRF
          - TEME
          - TOD
          title: Frame
        time_scale:
          type: string
          enum:
          - UTC
          - TAI
          - TT
          - GPS
          title: Time Scale
          default: UTC
        position_m:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Position M
        velocity_m_s:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Velocity M S
      additionalProperties: false
      type: object
      required:
      - epoch
      - frame
      - position_m
      - velocity_m_s
      title: State
    Station:
      properties:
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Name
        latitude_deg:
          type: number
          maximum: 90.0
          minimum: -90.0
          title: Latitude Deg
        longitude_deg:
          type: number
          maximum: 360.0
          minimum: -180.0
          title: Longitude Deg
        altitude_m:
          type: number
          maximum: 9000.0
          minimum: -500.0
          title: Altitude M
        min_elevation_deg:
          type: number
          maximum: 89.0
          minimum: -5.0
          title: Min Elevation Deg
          default: 5.0
        sigma_range_m:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Sigma Range M
        sigma_range_rate_m_s:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Sigma Range Rate M S
        sigma_angle_deg:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Sigma Angle Deg
        range_bias_m:
          type: number
          maximum: 10000000.0
          minimum: -10000000.0
          title: Range Bias M
          description: The known part
          default: 0.0
        range_bias_sigma_m:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          title: Range Bias Sigma M
          default: 100.0
        range_rate_bias_sigma_m_s:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          title: Range Rate Bias Sigma M S
          default: 0.01
        angle_bias_sigma_deg:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          title: Angle Bias Sigma Deg
          default: 0.1
        troposphere:
          type: boolean
          title: Troposphere
          description: False if the ranges are corrected already
          default: true
        refraction:
          type: boolean
          title: Refraction
          default: true
      additionalProperties: false
      type: object
      required:
      - latitude_deg
      - longitude_deg
      - altitude_m
      title: Station
      description: Geodetic, on WGS 84. A sigma that is left out is estimated; a bias sigma of zero fixes the bias.
    StoredBurn:
      properties:
        start:
          type: string
          maxLength: 64
          title: Start
          examples:
          - '2024-03-01T00:00:00Z'
        duration_s:
          type: number
          title: Duration S
        thrust_n:
          type: number
          maximum: 1000000000.0
          minimum: 1.0e-09
          title: Thrust N
        isp_s:
          type: number
          maximum: 1000000000.0
          minimum: 1.0
          title: Isp S
        direction_rtn:
          prefixItems:
          - type: number
          - type: number
          - type: number
          type: array
          maxItems: 3
          minItems: 3
          title: Direction Rtn
          description: Radial, transverse, normal
        thruster_id:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          - type: 'null'
          title: Thruster Id
        id:
          type: string
          title: Id
        status:
          type: string
          enum:
          - uplinked
          - executed
          - missed
          - cancelled
          - withdrawn
          title: Status
        command_set_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Command Set Id
        command_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Command Id
        propellant_kg:
          type: number
          title: Propellant Kg
        measured:
          anyOf:
          - additionalProperties: true
            type: object
          - type: 'null'
          title: Measured
          description: ratio_rtn is the delta-v that a fit saw, over the rated one
      additionalProperties: true
      type: object
      required:
      - start
      - duration_s
      - thrust_n
      - isp_s
      - direction_rtn
      - id
      - status
      - command_set_id
      - command_id
      - propellant_kg
      - measured
      title: StoredBurn
    StoredGroup:
      properties:
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Name
        strategy:
          oneOf:
          - $ref: '#/components/schemas/LqrPwm'
          - $ref: '#/components/schemas/Deadband'
          - $ref: '#/components/schemas/DifferentialDrag'
          - $ref: '#/components/schemas/FormationOptimal'
          - $ref: '#/components/schemas/GeoEi'
          title: Strategy
          discriminator:
            propertyName: kind
            mapping:
              deadband: '#/components/schemas/Deadband'
              differential_drag: '#/components/schemas/DifferentialDrag'
              formation_optimal: '#/components/schemas/FormationOptimal'
              geo_ei: '#/components/schemas/GeoEi'
              lqr_pwm: '#/components/schemas/LqrPwm'
        lead_time_s:
          type: number
          maximum: 604800.0
          minimum: 0.0
          title: Lead Time S
          default: 1800.0
        min_separation_m:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 0.0
          - type: 'null'
          title: Min Separation M
          description: 1000 by default; less in a tight formation
        clock:
          type: string
          enum:
          - wall
          - simulated
          title: Clock
          default: wall
        schedule:
          anyOf:
          - $ref: '#/components/schemas/Schedule'
          - type: 'null'
        contacts:
          anyOf:
          - $ref: '#/components/schemas/ContactRule'
          - type: 'null'
        constraints:
          anyOf:
          - $ref: '#/components/schemas/Constraints'
          - type: 'null'
        estimation:
          anyOf:
          - $ref: '#/components/schemas/Estimation'
          - type: 'null'
        approval:
          oneOf:
          - $ref: '#/components/schemas/Manual'
          - $ref: '#/components/schemas/Auto'
          title: Approval
          default:
            mode: manual
          discriminator:
            propertyName: mode
            mapping:
              auto: '#/components/schemas/Auto'
              manual: '#/components/schemas/Manual'
        id:
          type: string
          title: Id
        revision:
          type: integer
          title: Revision
        latest_as_of:
          anyOf:
          - type: string
          - type: 'null'
          title: Latest As Of
        hold:
          anyOf:
          - $ref: '#/components/schemas/Hold'
          - type: 'null'
          description: While it is held, nothing is planned or handed over
        pending_approval:
          anyOf:
          - $ref: '#/components/schemas/PendingApproval'
          - type: 'null'
      additionalProperties: true
      type: object
      required:
      - strategy
      - id
      - revision
      - latest_as_of
      title: StoredGroup
    StoredSpacecraft:
      properties:
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Name
        mass_kg:
          type: number
          maximum: 1000000000.0
          minimum: 1.0e-09
          title: Mass Kg
          description: Now. Burns that are executed later are taken off it
        dry_mass_kg:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Dry Mass Kg
        low_propellant_kg:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 0.0
          - type: 'null'
          title: Low Propellant Kg
          description: Alert below this; by default at ten cycles' worth
        tank_capacity_kg:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Tank Capacity Kg
        drag_area_m2:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          title: Drag Area M2
        drag_area_range_m2:
          anyOf:
          - prefixItems:
            - type: number
              maximum: 1000000000.0
              minimum: 0.0
            - type: number
              maximum: 1000000000.0
              minimum: 0.0
            type: array
            maxItems: 2
            minItems: 2
          - type: 'null'
          title: Drag Area Range M2
        cd:
          type: number
          maximum: 100.0
          minimum: 0.0
          title: Cd
        srp_area_m2:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          title: Srp Area M2
        cr:
          type: number
          maximum: 100.0
          minimum: 0.0
          title: Cr
        thrusters:
          items:
            $ref: '#/components/schemas/Thruster'
          type: array
          maxItems: 32
          title: Thrusters
          default: []
        telemetry_profile:
          anyOf:
          - $ref: '#/components/schemas/FileOptions'
          - type: 'null'
          description: The options for its tables
        burn_errors:
          anyOf:
          - $ref: '#/components/schemas/BurnErrors'
          - type: 'null'
          description: What the judge allows for; 1% and 0.1 deg by default
        max_firing_s_a_day:
          anyOf:
          - type: number
            maximum: 86400.0
            minimum: 0.001
          - type: 'null'
          title: Max Firing S A Day
          description: The sum of all thrusters' on-times in each UTC day
        fire_together:
          items:
            items:
              type: string
              pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
            type: array
            maxItems: 8
            minItems: 2
          type: array
          maxItems: 16
          title: Fire Together
          description: Sets of fixed thrusters that may fire at once; any others fire one at a time
          default: []
        momentum_dumps:
          anyOf:
          - $ref: '#/components/schemas/MomentumDumps'
          - type: 'null'
          description: Without this, they are learnt from the fits
        id:
          type: string
          title: Id
        revision:
          type: integer
          title: Revision
        current_mass_kg:
          type: number
          title: Current Mass Kg
          description: mass_kg or the latest gauging, less the burns executed since
      additionalProperties: true
      type: object
      required:
      - mass_kg
      - drag_area_m2
      - cd
      - srp_area_m2
      - cr
      - id
      - revision
      - current_mass_kg
      title: StoredSpacecraft
    StoredStation:
      properties:
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Name
        latitude_deg:
          type: number
          maximum: 90.0
          minimum: -90.0
          title: Latitude Deg
        longitude_deg:
          type: number
          maximum: 360.0
          minimum: -180.0
          title: Longitude Deg
        altitude_m:
          type: number
          maximum: 9000.0
          minimum: -500.0
          title: Altitude M
        min_elevation_deg:
          type: number
          maximum: 89.0
          minimum: -5.0
          title: Min Elevation Deg
          default: 5.0
        sigma_range_m:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Sigma Range M
        sigma_range_rate_m_s:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Sigma Range Rate M S
        sigma_angle_deg:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Sigma Angle Deg
        range_bias_m:
          type: number
          maximum: 10000000.0
          minimum: -10000000.0
          title: Range Bias M
          description: The known part
          default: 0.0
        range_bias_sigma_m:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          title: Range Bias Sigma M
          default: 100.0
        range_rate_bias_sigma_m_s:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          title: Range Rate Bias Sigma M S
          default: 0.01
        angle_bias_sigma_deg:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          title: Angle Bias Sigma Deg
          default: 0.1
        troposphere:
          type: boolean
          title: Troposphere
          description: False if the ranges are corrected already
          default: true
        refraction:
          type: boolean
          title: Refraction
          default: true
        id:
          type: string
          title: Id
      additionalProperties: true
      type: object
      required:
      - latitude_deg
      - longitude_deg
      - altitude_m
      - id
      title: StoredStation
    Thruster:
      properties:
        id:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Id
        thrust_n:
          type: number
          maximum: 1000000000.0
          minimum: 1.0e-09
          title: Thrust N
        isp_s:
          type: number
          maximum: 1000000000.0
          minimum: 1.0
          title: Isp S
        min_on_s:
          type: number
          maximum: 31622400.0
          minimum: 0.0
          title: Min On S
          default: 0.0
        max_on_s:
          anyOf:
          - type: number
            maximum: 31622400.0
            minimum: 0.001
          - type: 'null'
          title: Max On S
        slew_s:
          type: number
          maximum: 31622400.0
          minimum: 0.0
          title: Slew S
          description: Time to point the thruster before each burn
          default: 0.0
        min_interval_s:
          type: number
          maximum: 31622400.0
          minimum: 0.0
          title: Min Interval S
          description: From the end of one of its burns to the start of the next
          default: 0.0
        blowdown_ratio:
          type: number
          maximum: 20.0
          minimum: 1.0
          title: Blowdown Ratio
          description: Thrust when full over when empty
          default: 1.0
        direction_rtn:
          anyOf:
          - prefixItems:
            - type: number
            - type: number
            - type: number
            type: array
            maxItems: 3
            minItems: 3
            description: Radial, transverse, normal
          - type: 'null'
          title: Direction Rtn
          description: Of a fixed thruster's force, with cross-coupling
        max_on_s_a_day:
          anyOf:
          - type: number
            maximum: 86400.0
            minimum: 0.001
          - type: 'null'
          title: Max On S A Day
          description: Of all its burns in each UTC day
        fires_in_eclipse:
          type: boolean
          title: Fires In Eclipse
          default: true
        failed:
          type: boolean
          title: Failed
          description: It is never commanded
          default: false
      additionalProperties: false
      type: object
      required:
      - id
      - thrust_n
      - isp_s
      title: Thruster
      description: Without direction_rtn, a slew points it. thrust_n is with a full tank.
    Token:
      properties:
        name:
          type: string
          title: Name
        roles:
          items:
            type: string
            enum:
            - viewer
            - telemetry
            - operator
            - approver
            - uplink
            - admin
          type: array
          title: Roles
        created_at:
          type: string
          title: Created At
        revoked_at:
          anyOf:
          - type: string
          - type: 'null'
          title: Revoked At
      additionalProperties: true
      type: object
      required:
      - name
      - roles
      - created_at
      - revoked_at
      title: Token
    TokenWithSecret:
      properties:
        name:
          type: string
          title: Name
        roles:
          items:
            type: string
            enum:
            - viewer
            - telemetry
            - operator
            - approver
            - uplink
            - admin
          type: array
          title: Roles
        created_at:
          type: string
          title: Created At
        revoked_at:
          anyOf:
          - type: string
          - type: 'null'
          title: Revoked At
        secret:
          anyOf:
          - type: string
          - type: 'null'
          title: Secret
          description: Shown once; null when an Idempotency-Key repeats the answer
      additionalProperties: true
      type: object
      required:
      - name
      - roles
      - created_at
      - revoked_at
      - secret
      title: TokenWithSecret
    Track:
      properties:
        epochs:
          items:
            type: string
          type: array
          title: Epochs
        radial_m:
          items:
            type: number
          type: array
          title: Radial M
        along_m:
          items:
            type: number
          type: array
          title: Along M
        normal_m:
          items:
            type: number
          type: array
          title: Normal M
        longitude_deg:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          title: Longitude Deg
          description: In a slot, from the box's centre
        latitude_deg:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          title: Latitude Deg
        ex:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          title: Ex
          description: Osculating and true of date, as are ey, ix_deg and iy_deg
        ey:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          title: Ey
        ix_deg:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          title: Ix Deg
        iy_deg:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          title: Iy Deg
        target_radial_m:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          title: Target Radial M
          description: In a formation
        target_along_m:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          title: Target Along M
        target_normal_m:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          title: Target Normal M
        error_m:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          title: Error M
      additionalProperties: true
      type: object
      required:
      - epochs
      - radial_m
      - along_m
      - normal_m
      title: Track
      description: Curvilinear offsets from the first member. Thinning keeps every column's extremes.
    Tracks:
      properties:
        members:
          additionalProperties:
            $ref: '#/components/schemas/Track'
          type: object
          title: Members
        pairs:
          items:
            $ref: '#/components/schemas/Pair'
          type: array
          title: Pairs
          description: The nearest first, 28 at most
      additionalProperties: true
      type: object
      required:
      - members
      - pairs
      title: Tracks
    Understood:
      properties:
        format:
          type: string
          title: Format
        frame:
          anyOf:
          - type: string
            enum:
            - GCRF
            - EME2000
            - ITRF
            - TEME
            - TOD
          - type: 'null'
          title: Frame
        time_scale:
          anyOf:
          - type: string
            enum:
            - UTC
            - TAI
            - TT
            - GPS
          - type: 'null'
          title: Time Scale
        low_accuracy:
          type: boolean
          title: Low Accuracy
        start:
          type: string
          title: Start
        end:
          type: string
          title: End
        object:
          anyOf:
          - type: string
          - type: 'null'
          title: Object
        columns:
          anyOf:
          - additionalProperties:
              type: string
            type: object
          - type: 'null'
          title: Columns
          description: 'Of a table: the heading that each role was read from'
        units:
          anyOf:
          - additionalProperties:
              type: string
            type: object
          - type: 'null'
          title: Units
        time_format:
          anyOf:
          - type: string
          - type: 'null'
          title: Time Format
        first_rows:
          items:
            additionalProperties: true
            type: object
          type: array
          title: First Rows
          description: In SI and UTC
      additionalProperties: true
      type: object
      required:
      - format
      - frame
      - time_scale
      - low_accuracy
      - start
      - end
      - first_rows
      title: Understood
    Uplinked:
      properties:
        claim_id:
          type: string
          maxLength: 2000
          minLength: 1
          title: Claim Id
      additionalProperties: false
      type: object
      required:
      - claim_id
      title: Uplinked
    VersionInUse:
      properties:
        id:
          type: string
          title: Id
        kind:
          type: string
          enum:
          - earth_orientation
          - space_weather
          title: Kind
        version:
          type: string
          title: Version
        source:
          type: string
          title: Source
        actor:
          type: string
          title: Actor
        observed_until:
          type: string
          title: Observed Until
        created_at:
          type: string
          title: Created At
        warnings:
          items:
            type: string
          type: array
          title: Warnings
      additionalProperties: true
      type: object
      required:
      - id
      - kind
      - version
      - source
      - actor
      - observed_until
      - created_at
      - warnings
      title: VersionInUse
    Violation:
      properties:
        between:
          prefixItems:
          - type: string
          - type: string
          type: array
          maxItems: 2
          minItems: 2
          title: Between
        start:
          type: string
          title: Start
        end:
          type: string
          title: End
        worst_deg:
          type: number
          title: Worst Deg
      additionalProperties: true
      type: object
      required:
      - between
      - start
      - end
      - worst_deg
      title: Violation
    Waiver:
      properties:
        actor:
          type: string
          title: Actor
        time:
          type: string
          title: Time
        reason:
          type: string
          title: Reason
      additionalProperties: true
      type: object
      required:
      - actor
      - time
      - reason
      title: Waiver
    Webhook:
      properties:
        id:
          type: string
          title: Id
        url:
          type: string
          title: Url
        topics:
          items:
            type: string
          type: array
          title: Topics
      additionalProperties: true
      type: object
      required:
      - id
      - url
      - topics
      title: Webhook
    WebhookWithSecret:
      properties:
        id:
          type: string
          title: Id
        url:
          type: string
          title: Url
        topics:
          items:
            type: string
          type: array
          title: Topics
        secret:
          anyOf:
          - type: string
          - type: 'null'
          title: Secret
          description: Shown once; null when an Idempotency-Key repeats the answer
      additionalProperties: true
      type: object
      required:
      - id
      - url
      - topics
      - secret
      title: WebhookWithSecret
    Weights:
      properties:
        along_track:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Along Track
        drift:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Drift
        in_plane:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: In Plane
        cross_track:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 1.0e-09
          - type: 'null'
          title: Cross Track
      additionalProperties: false
      type: object
      title: Weights
      description: Costs of each error, in metres times the mean motion, against a cost of 1 for delta-v.
    Window:
      properties:
        start:
          type: string
          maxLength: 64
          title: Start
          examples:
          - '2024-03-01T00:00:00Z'
        end:
          type: string
          maxLength: 64
          title: End
          examples:
          - '2024-03-01T00:00:00Z'
      additionalProperties: false
      type: object
      required:
      - start
      - end
      title: Window
    Withdrawal:
      properties:
        actor:
          type: string
          title: Actor
        time:
          type: string
          title: Time
        reason:
          type: string
          title: Reason
      additionalProperties: true
      type: object
      required:
      - actor
      - time
      - reason
      title: Withdrawal
    api__models__command_sets__Execution:
      properties:
        commands:
          anyOf:
          - items:
              $ref: '#/components/schemas/CommandReport'
            type: array
          - type: 'null'
          title: Commands
          description: A command that is not listed ran as planned
        partial:
          type: boolean
          title: Partial
          description: Say nothing of the commands that are not listed
          default: false
      additionalProperties: false
      type: object
      title: Execution
    api__models__studies__Execution:
      properties:
        sigma_magnitude:
          type: number
          maximum: 0.5
          minimum: 0.0
          title: Sigma Magnitude
          default: 0.0
        sigma_pointing_deg:
          type: number
          maximum: 20.0
          minimum: 0.0
          title: Sigma Pointing Deg
          default: 0.0
      additionalProperties: false
      type: object
      title: Execution
      description: 'Deviations of each burn: a share of its size, and an angle about each axis across it.'
    Fix:
      additionalProperties: false
      properties:
        epoch:
          title: Epoch
          type: string
        position_m:
          maxItems: 3
          minItems: 3
          prefixItems:
          - type: number
          - type: number
          - type: number
          title: Position M
          type: array
        velocity_m_s:
          anyOf:
          - maxItems: 3
            minItems: 3
            prefixItems:
            - type: number
            - type: number
            - type: number
            type: array
          - type: 'null'
          title: Velocity M S
      required:
      - epoch
      - position_m
      title: Fix
      type: object
    GroundLook:
      additionalProperties: false
      description: Tagged at reception. Range is half the round trip; its rate is positive when receding.
      properties:
        epoch:
          maxLength: 64
          title: Epoch
          type: string
        range_m:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Range M
        azimuth_deg:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Azimuth Deg
        elevation_deg:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Elevation Deg
        station:
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Station
          type: string
        range_rate_m_s:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Range Rate M S
        count_interval_s:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: Of an averaged range rate, centred on the epoch
          title: Count Interval S
      required:
      - epoch
      - station
      title: GroundLook
      type: object
    RelativeLook:
      additionalProperties: false
      description: 'In the observer''s RTN axes: azimuth from transverse towards radial, elevation towards the normal.'
      properties:
        epoch:
          maxLength: 64
          title: Epoch
          type: string
        range_m:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Range M
        azimuth_deg:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Azimuth Deg
        elevation_deg:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Elevation Deg
        position_rtn_m:
          anyOf:
          - maxItems: 3
            minItems: 3
            prefixItems:
            - type: number
            - type: number
            - type: number
            type: array
          - type: 'null'
          default: null
          title: Position Rtn M
      required:
      - epoch
      title: RelativeLook
      type: object
    RelativeMeasurements:
      additionalProperties: false
      properties:
        observer_id:
          pattern: ^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$
          title: Observer Id
          type: string
        time_scale:
          default: UTC
          enum:
          - UTC
          - TAI
          - TT
          - GPS
          title: Time Scale
          type: string
        coordinates:
          default: cartesian
          description: Of position_rtn_m
          enum:
          - cartesian
          - curvilinear
          title: Coordinates
          type: string
        sigma_range_m:
          anyOf:
          - maximum: 1000000000.0
            minimum: 1.0e-09
            type: number
          - type: 'null'
          default: null
          title: Sigma Range M
        sigma_angle_deg:
          anyOf:
          - maximum: 1000000000.0
            minimum: 1.0e-09
            type: number
          - type: 'null'
          default: null
          title: Sigma Angle Deg
        sigma_position_m:
          anyOf:
          - maximum: 1000000000.0
            minimum: 1.0e-09
            type: number
          - type: 'null'
          default: null
          title: Sigma Position M
        measurements:
          items:
            $ref: '#/components/schemas/RelativeLook'
          minItems: 1
          title: Measurements
          type: array
      required:
      - observer_id
      - measurements
      title: RelativeMeasurements
      type: object
    Telemetry:
      additionalProperties: false
      properties:
        frame:
          enum:
          - GCRF
          - EME2000
          - ITRF
          - TEME
          - TOD
          title: Frame
          type: string
        time_scale:
          default: UTC
          enum:
          - UTC
          - TAI
          - TT
          - GPS
          title: Time Scale
          type: string
        sigma_position_m:
          anyOf:
          - maximum: 1000000000.0
            minimum: 1.0e-09
            type: number
          - type: 'null'
          default: null
          description: Of each axis; estimated if absent
          title: Sigma Position M
        sigma_velocity_m_s:
          anyOf:
          - maximum: 1000000000.0
            minimum: 1.0e-09
            type: number
          - type: 'null'
          default: null
          title: Sigma Velocity M S
        states:
          items:
            $ref: '#/components/schemas/Fix'
          minItems: 1
          title: States
          type: array
      required:
      - frame
      - states
      title: Telemetry
      type: object
    Tracking:
      additionalProperties: false
      properties:
        time_scale:
          default: UTC
          enum:
          - UTC
          - TAI
          - TT
          - GPS
          title: Time Scale
          type: string
        measurements:
          items:
            $ref: '#/components/schemas/GroundLook'
          minItems: 1
          title: Measurements
          type: array
      required:
      - measurements
      title: Tracking
      type: object
  securitySchemes:
    HTTPBearer:
      type: http
      scheme: bearer
  responses:
    Problem:
      content:
        application/problem+json:
          schema:
            additionalProperties: true
            description: RFC 9457.
            properties:
              type:
                title: Type
                type: string
              title:
                title: Title
                type: string
              status:
                title: Status
                type: integer
              detail:
                title: Detail
                type: string
            required:
            - type
            - title
            - status
            - detail
            title: Problem
            type: object
      description: A problem
